import {
  accessSync,
  closeSync,
  constants,
  existsSync,
  lstatSync,
  mkdirSync,
  openSync,
  readlinkSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import path from 'node:path';
import type { RunReport } from '../runtime/session/request';
import { codeOf } from '../runtime/platform/file-system';
import { writeWhole } from '../runtime/platform/host-files';
import { nodePlatform as platform } from '../runtime/platform/node/node-platform';
import { UsageError } from './arguments';

const REPORT_VERSION = 1;

/** A link stays a link, also one whose target is yet to be written. */
function targetOf(file: string): string {
  const isLink = lstatSync(file, { throwIfNoEntry: false })?.isSymbolicLink();
  return isLink ? targetOf(path.resolve(path.dirname(file), readlinkSync(file))) : file;
}

/** A pipe or a device cannot be replaced, and nor can a file in a folder that is not the user's. */
function isReplaceable(file: string): boolean {
  const status = statSync(file, { throwIfNoEntry: false });
  if (path.resolve(file).startsWith('/dev/std') || (status && !status.isFile())) return false;
  try {
    accessSync(path.dirname(targetOf(file)), constants.W_OK);
    return true;
  } catch {
    return false;
  }
}

function prepare(file: string): (text: string) => void {
  mkdirSync(path.dirname(file), { recursive: true });
  if (isReplaceable(file)) {
    const target = targetOf(file);
    if (existsSync(target)) accessSync(target, constants.W_OK);
    rmSync(target, { force: true });
    return (text) => writeWhole(platform, target, text);
  }
  const descriptor = openSync(file, 'w');
  return (text) => {
    writeFileSync(descriptor, text);
    closeSync(descriptor);
  };
}

/** Call it before the run, so that a bad path costs no run and no stale report outlives a killed one. */
export function openReport(file: string | undefined): (report: RunReport) => void {
  if (file === undefined) return () => {};
  if (/\.(c|cc|cpp|cxx|h|hpp)$/i.test(file)) throw new UsageError(`--report would overwrite the source file ${file}`);
  const refusing = <Result>(act: () => Result): Result => {
    try {
      return act();
    } catch (error) {
      throw new UsageError(`cannot write the report to ${file} (${codeOf(error)})`);
    }
  };
  const write = refusing(() => prepare(file));
  return (report) => refusing(() => write(`${JSON.stringify({ version: REPORT_VERSION, ...report }, undefined, 2)}\n`));
}
