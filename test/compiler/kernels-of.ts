import { KernelCatalogue } from '../../runtime/compiler/kernel/catalogue';
import type { PassObserver } from '../../runtime/compiler/kernel/kernel';
import { LlvmTools } from '../../runtime/compiler/toolchain/llvm-tools';
import { UserFiles } from '../../runtime/compiler/toolchain/user-files';
import { ProgramBuilder } from '../../runtime/session/build-program';
import { planBuild } from '../../runtime/session/plan';
import { nodePlatform as platform } from '../../runtime/platform/node/node-platform';

const tools = new LlvmTools(platform);

/** Compiles a program on this thread, so that a test can look at its kernels. */
export function kernelsOf(program: string, afterPass?: PassObserver): KernelCatalogue {
  const { deviceModules } = new ProgramBuilder(
    platform,
    planBuild(platform, { program }),
    new UserFiles(platform),
    tools,
    () => {},
  ).compile();
  return new KernelCatalogue(deviceModules, afterPass);
}
