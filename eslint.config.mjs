import js from '@eslint/js';
import globals from 'globals';
import typescript from 'typescript-eslint';

/** A layer may import only the layers beneath it. */
function layer(folder, forbidden) {
  const patterns = forbidden.map((regex) => ({ regex, message: `${folder}/ may not import this layer.` }));
  return { files: [`${folder}/**`], rules: { 'no-restricted-imports': ['error', { patterns }] } };
}

const above = (...folders) => `^(\\.\\./)+(${folders.join('|')})/`;

export default typescript.config(
  { ignores: ['dist'] },
  js.configs.recommended,
  typescript.configs.recommended,
  { languageOptions: { globals: globals.node }, rules: { eqeqeq: 'error' } },
  {
    files: ['{runtime,debug-adapter,cli,extension}/**/*.ts'],
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  { files: ['test/**'], languageOptions: { globals: { ...globals.mocha, ...globals.browser } } },
  layer('runtime', ['^vscode$', '^@vscode/debug', above('debug-adapter', 'cli', 'extension')]),
  layer('debug-adapter', ['^vscode$', above('cli', 'extension')]),
  layer('cli', ['^vscode$', above('extension')]),
  layer('extension', [above('cli')]),
);
