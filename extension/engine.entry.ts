// What the extension needs only once it builds, debugs or judges something. It is a bundle of its own, which
// `engine()` loads, so that activation does not even parse it. Nothing here may import `vscode`.
export { parse as parseJsonWithComments } from 'jsonc-parser';
export { inputFileOf, runRequestOf } from '../debug-adapter/launch-arguments';
export { checkLaunch, definesOf } from '../debug-adapter/launch-check';
export { SyclDebugSession } from '../debug-adapter/session';
export { readExercise } from '../runtime/course/exercise';
export { describeProblem, describeRun, formatVerdict } from '../runtime/course/format-verdict';
export { judgeExercise } from '../runtime/course/verdict';
export { startBuild, startRun } from '../runtime/session/start-run';
export { summaryOf } from '../runtime/session/summary';
export { connectDawn } from '../runtime/platform/node/dawn-transport';
export { openTransport } from '../runtime/platform/gpu/open-transport';
export { copyHeaders, hasCppCompiler } from './headers/header-copy';
export { withClangdHeaders, withCppToolsHeaders } from './headers/header-settings';
