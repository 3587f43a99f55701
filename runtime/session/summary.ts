import { counted } from '../observers/checks/wording';
import { coverageSentences, isFullyChecked } from './coverage';
import type { RunReport } from './request';
import { whereaboutsSentence } from './whereabouts';

/** The last words on a run. They say "no findings" only where everything that ran was checked. */
export function summaryOf({ stopped, stoppedAt, exitCode, findings, warnings = [], coverage }: RunReport): string {
  const clean = findings.length === 0 && coverage !== undefined && isFullyChecked(coverage);
  const counts = [
    ...(findings.length > 0 ? [counted(findings.length, 'finding')] : clean ? ['no findings'] : []),
    ...(warnings.length > 0 ? [counted(warnings.length, 'warning')] : []),
  ];
  const outcome = stopped
    ? `Stopped${counts.length > 0 ? `, with ${counts.join(' and ')} so far` : ''}.`
    : `${[`Exit code ${exitCode}`, ...counts].join(', ')}.`;
  return [outcome, ...coverageSentences(coverage), ...(stoppedAt ? [whereaboutsSentence(stoppedAt)] : [])].join(' ');
}
