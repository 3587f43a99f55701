import { utf8Text } from '../../base/bytes';
import type { LlvmFunction } from './module';
import type { Operand } from './operands';

function elementsOf(operand: Operand | undefined): readonly Operand[] {
  return operand?.kind === 'aggregate' ? operand.elements : [];
}

/** The integer arguments of each `annotate` attribute on a function, by the attribute's text. */
export function annotationsOf({ module, name }: LlvmFunction): Map<string, number[]> {
  const annotations = new Map<string, number[]>();
  for (const entry of elementsOf(module.global('@llvm.global.annotations')?.initializer)) {
    const [target, text, , , details] = elementsOf(entry);
    const label = target.text === name ? module.global(text.text)?.initializer : undefined;
    if (label?.kind !== 'bytes') continue;
    const values = elementsOf(module.global(details.text)?.initializer).map((each) =>
      each.kind === 'integer' ? Number(each.value) : 0,
    );
    annotations.set(utf8Text(label.bytes.subarray(0, -1)), values);
  }
  return annotations;
}
