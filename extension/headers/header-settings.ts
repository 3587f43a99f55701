// Adds header folders to the configuration files of clangd and Microsoft C/C++, and keeps all else that they hold.
import { applyEdits, type FormattingOptions, modify, type ParseError, parse } from 'jsonc-parser';
import type { Standard } from '../../runtime/compiler/toolchain/standards';

export interface HeaderFolders {
  readonly sycl: string;
  /** Our C and C++ libraries, for a machine that has none of its own. */
  readonly libraries: readonly string[];
}

/** What another C++ tool must know, to read a program as SYCL Scope does. */
export interface BuildSettings extends HeaderFolders {
  readonly includePaths: readonly string[];
  readonly defines: readonly string[];
  readonly standard: Standard;
}

const BEGIN = '# SYCL Scope wrote the lines from here';
const END = '# to here, and replaces them when it is asked again.';

/** clangd merges all the YAML documents of a `.clangd`, so ours is one of its own. */
export function withClangdHeaders(text: string, build: BuildSettings): string {
  const flags = [
    ...(build.libraries.length > 0 ? ['--target=wasm64-wasip1', '-nostdlibinc', '-D_GNU_SOURCE'] : []),
    ...[build.sycl, ...build.libraries].map((folder) => `-isystem${folder}`),
    ...build.includePaths.map((folder) => `-I${folder}`),
    ...build.defines.map((macro) => `-D${macro}`),
    `-std=${build.standard}`,
    // Such as [[sycl::reqd_work_group_size]].
    '-Wno-unknown-attributes',
  ];
  const newline = text.includes('\r\n') ? '\r\n' : '\n';
  const block = [
    BEGIN,
    'If:',
    "  PathMatch: '.*\\.(cpp|cxx|cc|hpp|hxx|hh)'",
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

/** Adds the folders and macros to each configuration of a `c_cpp_properties.json`. It throws if the text is not such a file. */
export function withCppToolsHeaders(text: string, build: BuildSettings): string {
  const lists = { includePath: [build.sycl, ...build.libraries, ...build.includePaths], defines: build.defines };
  if (text.trim() === '') {
    const includePath = ['${default}', '${workspaceFolder}/**'];
    text = `${JSON.stringify({ version: 4, configurations: [{ name: 'SYCL', includePath }] }, undefined, 2)}\n`;
  }

  const errors: ParseError[] = [];
  const configurations: unknown = parse(text, errors, { allowTrailingComma: true })?.configurations;
  const wellFormed = (entry: Record<string, unknown> | null): boolean =>
    typeof entry === 'object' && entry !== null && Object.keys(lists).every((key) => Array.isArray(entry[key] ?? []));
  if (errors.length > 0 || !Array.isArray(configurations) || !configurations[0] || !configurations.every(wellFormed)) {
    throw new Error('c_cpp_properties.json has a mistake or no configuration, so nothing was changed. Mend it first.');
  }

  const formattingOptions = formattingOf(text);
  const set = (path: (string | number)[], value: unknown): void => {
    text = applyEdits(text, modify(text, ['configurations', ...path], value, { formattingOptions }));
  };
  configurations.forEach((configuration, index) => {
    for (const [key, wanted] of Object.entries(lists)) {
      const had: unknown[] | undefined = configuration[key];
      if (!had && wanted.length > 0) set([index, key], ['${default}', ...wanted]);
      else for (const entry of wanted) if (!had?.includes(entry)) set([index, key, -1], entry);
    }
    // The extension itself often writes gnu++14 here, and SYCL needs C++17.
    const { cppStandard = '' } = configuration;
    if (/^$|\+\+(98|03|11|14)$/.test(cppStandard)) set([index, 'cppStandard'], build.standard);
  });
  return text;
}
