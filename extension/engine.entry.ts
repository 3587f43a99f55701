// What the extension needs only once it builds, debugs or judges something. It is a bundle of its own, which
// `engine()` loads, so that activation does not even parse it. Nothing here may import `vscode`.
export { parse as parseJsonWithComments } from 'jsonc-parser';
export { SyclDebugSession } from '../debug-adapter/session';
export { readExercise } from '../runtime/course/exercise';
export { describeProblem, describeRun, formatVerdict } from '../runtime/course/format-verdict';
export { judgeExercise } from '../runtime/course/verdict';
export { startBuild, startRun } from '../runtime/session/start-run';
export { connectDawn } from '../runtime/webgpu/dawn-transport';
export { openTransport } from '../runtime/webgpu/open-transport';
export { copyHeaders, hasCppCompiler } from './teaching/language/header-copy';
export { withClangdHeaders, withCppToolsHeaders } from './teaching/language/header-settings';
