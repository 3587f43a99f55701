import type { ChildProcess } from 'node:child_process';
import { existsSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { installedPath } from './installation';
import { decodeFrames, encodeFrame } from './frames';
import { childProcesses } from './late-modules';
import { openTransport } from '../gpu/open-transport';
import type { GpuRequest, GpuTransport } from '../gpu/protocol';

/** Where Linux packages of Chromium and of its relatives keep SwiftShader, a Vulkan driver that needs no GPU. */
const BROWSER_FOLDERS = [
  '/usr/lib/chromium',
  '/usr/lib64/chromium-browser',
  '/usr/lib/chromium-browser',
  '/snap/chromium/current/usr/lib/chromium-browser',
  '/opt/google/chrome',
  '/opt/microsoft/msedge',
];
const KEPT_DIAGNOSTICS = 2000;

/** Set once the machine has proved to have no adapter of its own. */
let softwareDriver: string | undefined;

function findSwiftShader(): string | undefined {
  // A browser that was unpacked, and not installed, is known only from PATH.
  const onPath = (process.env.PATH ?? '').split(path.delimiter).filter((folder) => path.isAbsolute(folder));
  const folders = [path.dirname(process.execPath), ...BROWSER_FOLDERS, ...onPath];
  return folders.map((folder) => path.join(folder, 'vk_swiftshader_icd.json')).find((file) => existsSync(file));
}

/**
 * Dawn runs in a process of its own. Its binding does not work in Electron, it writes to the standard streams, a
 * driver can crash, and only the end of a process ends an endless kernel.
 */
function startDawn(environment: NodeJS.ProcessEnv): ChildProcess {
  const node = process.versions.electron ? 'node' : process.execPath;
  // Where the system has no Vulkan loader, the one beside a browser's driver serves.
  const driver = environment.VK_ICD_FILENAMES;
  const libraries = [environment.LD_LIBRARY_PATH, driver && path.dirname(driver)].filter(Boolean).join(path.delimiter);
  return childProcesses().spawn(node, [installedPath('dist', 'dawn.js')], {
    env: { XDG_RUNTIME_DIR: tmpdir(), ...environment, LD_LIBRARY_PATH: libraries },
    cwd: installedPath(),
    stdio: ['pipe', 'ignore', 'pipe', 'pipe'],
    windowsHide: true,
  });
}

function open(environment: NodeJS.ProcessEnv): Promise<GpuTransport> {
  return openTransport((receive) => {
    const child = startDawn(environment);
    const lose = (message: string): void => receive({ kind: 'failed', cause: 'lost', message });
    let diagnostics = '';
    child.stderr?.on('data', (text) => (diagnostics = `${diagnostics}${text}`.slice(-KEPT_DIAGNOSTICS)));
    child.stdio[3]?.on('data', decodeFrames(receive));
    // A write fails when the process has ended, which is reported below.
    child.stdin?.on('error', () => undefined);
    child.on('error', (error: NodeJS.ErrnoException) =>
      lose(error.code === 'ENOENT' ? 'Dawn needs Node.js, and there is no `node` on PATH.' : error.message),
    );
    child.on('close', (code, signal) => {
      const lastWords = diagnostics.split('\n').findLast((line) => /error/i.test(line)) ?? '';
      lose(`Dawn's process ended with ${signal ?? `exit code ${code}`}. ${lastWords}`.trim());
    });
    const send = (request: GpuRequest): void => {
      child.stdin?.cork();
      for (const part of encodeFrame(request)) child.stdin?.write(part);
      child.stdin?.uncork();
    };
    return { send, close: () => void child.kill('SIGKILL') };
  });
}

/** Opens the machine's own adapter or, failing that, SwiftShader. A Vulkan driver that the user chose is final. */
export async function connectDawn(environment: NodeJS.ProcessEnv = process.env): Promise<GpuTransport> {
  if (environment.VK_ICD_FILENAMES ?? environment.VK_DRIVER_FILES) return open(environment);
  try {
    return await open({ ...environment, VK_ICD_FILENAMES: softwareDriver });
  } catch (error) {
    const swiftShader = findSwiftShader();
    if (!swiftShader || softwareDriver) throw error;
    const transport = await open({ ...environment, VK_ICD_FILENAMES: swiftShader });
    softwareDriver = swiftShader;
    return transport;
  }
}
