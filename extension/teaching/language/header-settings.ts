// Adds header folders to the configuration files of clangd and Microsoft C/C++, and keeps all else that they hold.
import { applyEdits, type FormattingOptions, modify, type ParseError, parse } from 'jsonc-parser';

export interface HeaderFolders {
  readonly sycl: string;
  /** Our C and C++ libraries, for a machine that has none of its own. */
  readonly standard: readonly string[];
}

const BEGIN = '# SYCL Scope wrote the lines from here';
const END = '# to here, and replaces them when it is asked again.';

/** clangd merges all the YAML documents of a `.clangd`, so ours is one of its own. */
export function withClangdHeaders(text: string, { sycl, standard }: HeaderFolders, languageStandard: string): string {
  const target = standard.length > 0 ? ['--target=wasm32-wasip1', '-nostdlibinc', '-D_GNU_SOURCE'] : [];
  const flags = [...target, ...[sycl, ...standard].map((folder) => `-isystem${folder}`), `-std=${languageStandard}`];
  const newline = text.includes('\r\n') ? '\r\n' : '\n';
  const block = [
    BEGIN,
    'If:',
    "  PathMatch: '.*\\.(cpp|cxx|cc|hpp|hxx)'",
    'CompileFlags:',
    '  Add:',
    ...flags.map((flag) => `    - ${JSON.stringify(flag)}`),
    END,
  ].join(newline);
  const start = text.indexOf(BEGIN);
  const end = text.indexOf(END, start);
  if (start >= 0 && end >= 0) return text.slice(0, start) + block + text.slice(end + END.length);
  // Ours comes first, so that a flag of the user's, such as -std, has the last word.
  return text.trim() === '' ? block + newline : [block, ...(text.startsWith('---') ? [] : ['---']), text].join(newline);
}

function formattingOf(text: string): FormattingOptions {
  const indent = /^[ \t]+(?=")/m.exec(text)?.[0] ?? '  ';
  return { insertSpaces: !indent.includes('\t'), tabSize: indent.length, eol: text.includes('\r\n') ? '\r\n' : '\n' };
}

/** Adds the folders to each configuration of a `c_cpp_properties.json`. It throws if the text is not such a file. */
export function withCppToolsHeaders(text: string, { sycl, standard }: HeaderFolders, languageStandard: string): string {
  const folders = [sycl, ...standard];
  if (text.trim() === '') {
    const includePath = ['${default}', '${workspaceFolder}/**', ...folders];
    const configurations = [{ name: 'SYCL', includePath, cppStandard: languageStandard }];
    return `${JSON.stringify({ version: 4, configurations }, undefined, 2)}\n`;
  }

  const errors: ParseError[] = [];
  const configurations: unknown = parse(text, errors, { allowTrailingComma: true })?.configurations;
  const wellFormed = (entry: { includePath?: unknown } | null): boolean =>
    typeof entry === 'object' && entry !== null && Array.isArray(entry.includePath ?? []);
  if (errors.length > 0 || !Array.isArray(configurations) || !configurations[0] || !configurations.every(wellFormed)) {
    throw new Error('c_cpp_properties.json has a mistake or no configuration, so nothing was changed. Mend it first.');
  }

  const formattingOptions = formattingOf(text);
  const set = (path: (string | number)[], value: unknown): void => {
    text = applyEdits(text, modify(text, ['configurations', ...path], value, { formattingOptions }));
  };
  configurations.forEach(({ includePath }: { includePath?: unknown[] }, index) => {
    if (!includePath) return set([index, 'includePath'], ['${default}', ...folders]);
    for (const folder of folders) if (!includePath.includes(folder)) set([index, 'includePath', -1], folder);
  });
  return text;
}
