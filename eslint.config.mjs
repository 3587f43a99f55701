import { builtinModules } from 'node:module';
import js from '@eslint/js';
import globals from 'globals';
import typescript from 'typescript-eslint';
import layers from './scripts/lint-layers.mjs';

/** In each of these folders, an entry may import only those before it. docs/architecture.md says what each holds. */
const ORDER = {
  '.': ['runtime', 'debug-adapter', 'cli', 'extension'],
  runtime: [
    'base',
    'platform',
    'findings',
    'wasi',
    'compiler',
    'run',
    'engine',
    'observers',
    'debug',
    'session',
    'course',
  ],
  'runtime/compiler': ['llvm', 'abi', 'kernel', 'wgsl', 'host', 'toolchain'],
  'runtime/engine': ['host', 'scheduler', 'api', 'cpu', 'webgpu', 'dispatch'],
  'runtime/debug': ['places', 'values', 'expressions', 'breakpoints', 'scouting', 'stepping', 'control', 'inspection'],
};

const SOURCE = '{runtime,debug-adapter,cli,extension}/**/*.ts';
/** The command and the extension are entry points as a whole: each chooses the platform. */
const NEAR_NODE = ['runtime/platform/node/**', '**/*.entry.ts'];
const NODE_GLOBALS = ['Buffer', 'process', 'performance', 'setImmediate', '__dirname', '__filename', 'require'];
const THROUGH_PLATFORM = 'Only runtime/platform/node/ and entry points know Node. Ask the Platform.';

const banning = (...patterns) => ({ 'no-restricted-imports': ['error', { patterns }] });
const editor = { regex: '^vscode$', message: 'Only extension/ knows VS Code.' };
const protocol = { regex: '^@vscode/debug', message: 'The runtime does not know the debug protocol.' };
const node = { regex: `^(node:|(${builtinModules.join('|')})$)|/platform/node/|^\\./node/`, message: THROUGH_PLATFORM };

export default typescript.config(
  { ignores: ['dist'] },
  js.configs.recommended,
  typescript.configs.recommended,
  { languageOptions: { globals: globals.node }, rules: { eqeqeq: 'error' } },
  {
    files: [SOURCE],
    plugins: { layers },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      'layers/order': ['error', ORDER],
      'layers/no-circle': 'error',
    },
  },
  { files: ['test/**'], languageOptions: { globals: { ...globals.mocha, ...globals.browser } } },
  { files: ['cli/**'], rules: banning(editor) },
  {
    files: ['extension/**'],
    rules: banning({ regex: '^(\\.\\./)+cli/', message: 'The editor does not use the command.' }),
  },
  { files: ['runtime/**'], rules: banning(editor, protocol) },
  { files: ['runtime/**'], ignores: NEAR_NODE, rules: banning(editor, protocol, node) },
  { files: ['debug-adapter/**'], rules: banning(editor, node) },
  {
    files: ['{runtime,debug-adapter}/**/*.ts'],
    ignores: NEAR_NODE,
    rules: {
      'no-restricted-globals': ['error', ...NODE_GLOBALS.map((name) => ({ name, message: THROUGH_PLATFORM }))],
      'no-restricted-properties': [
        'error',
        { object: 'Math', property: 'random', message: THROUGH_PLATFORM },
        { object: 'Date', property: 'now', message: THROUGH_PLATFORM },
      ],
    },
  },
);
