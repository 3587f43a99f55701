// Which macros are defined on a line, from the record that Clang keeps of each `#define`, `#undef` and `#include`.
import type { DebugInfo } from '../../../compiler/llvm/debug-info';
import type { MetadataNode } from '../../../compiler/llvm/metadata';
import type { SourceLocation } from '../../../base/source-location';
import { type Macro, type Macros, STANDARD_MACROS, macroOf } from '../syntax/macros';

export function macrosAt(debugInfo: DebugInfo, { file, line }: SourceLocation): Macros {
  const macros = new Map<string, Macro>(STANDARD_MACROS);
  /** Returns true once it has come to the line. */
  const read = (nodes: readonly MetadataNode[], inFile: boolean): boolean => {
    for (const node of nodes) {
      if (inFile && node.number('line') > line) return true;
      if (node.kind === 'DIMacroFile') {
        if (read(node.nodes('nodes'), debugInfo.userFile(node.node('file')) === file)) return true;
      } else if (node.raw('type') === 'DW_MACINFO_undef') macros.delete(node.text('name'));
      else macros.set(...macroOf(node.text('name'), node.text('value')));
    }
    return inFile;
  };
  const all = debugInfo.nodesMatching('!DICompileUnit(')[0]?.nodes('macros') ?? [];
  // Those of the command line are listed last, but are defined first.
  read([...all.filter(({ kind }) => kind === 'DIMacro'), ...all.filter(({ kind }) => kind !== 'DIMacro')], false);
  return macros;
}
