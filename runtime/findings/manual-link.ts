import { pathToFileURL } from 'node:url';
import { installedPath } from '../installation';
import type { FindingCode } from './finding';

/** The `file:` URL of the manual's section on a code. Each section's heading is its code. */
export function manualLink(code: FindingCode): string {
  return `${pathToFileURL(installedPath('docs', 'findings.md')).href}#${code}`;
}
