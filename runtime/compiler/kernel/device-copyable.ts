import type { LlvmModule } from '../llvm/module';
import type { RecordType, SourceType } from '../llvm/source-type';
import type { SourceLocation } from '../../base/source-location';

export interface Uncopyable {
  /** Empty for the function object itself. */
  readonly name: string;
  readonly type: RecordType;
  readonly declaredAt?: SourceLocation;
}

/** The specification makes these device copyable when their elements are. */
const CONTAINERS = new Set(['std::array', 'std::optional', 'std::pair', 'std::tuple', 'std::variant']);

/** The first capture or member of a kernel's function object that cannot be copied to a device. */
export function findUncopyable(functionObject: SourceType, module: LlvmModule): Uncopyable | undefined {
  const search = (type: SourceType, name: string, declaredAt?: SourceLocation): Uncopyable | undefined => {
    if (type.kind === 'array') return search(type.element, name, declaredAt);
    if (type.kind !== 'record' || type.triviallyCopyable || isDeclaredCopyable(type, module)) return undefined;
    if (CONTAINERS.has(type.template)) {
      const elements = type.templateArguments.filter((argument) => typeof argument !== 'bigint');
      return elements.map((element) => search(element, name, declaredAt)).find(Boolean);
    }
    const members = type.declaredAt ? type.members : [];
    const inner = members.map((member) =>
      search(member.type, [name, member.name].filter(Boolean).join('.'), declaredAt ?? member.declaredAt),
    );
    // With no member to blame, a class has a copy constructor, a destructor or a virtual function of its own.
    const ownFault =
      !type.lambda && members.every((member) => member.type.kind !== 'record' || member.type.triviallyCopyable);
    return inner.find(Boolean) ?? (ownFault ? { name, type, declaredAt } : undefined);
  };
  return search(functionObject, '');
}

/** Debug info omits a specialisation that no variable uses, so this looks for it in the source. */
function isDeclaredCopyable({ template }: RecordType, { debugInfo, sources }: LlvmModule): boolean {
  const name = /\w+$/.exec(template)?.[0];
  const specialisation = new RegExp(String.raw`\b(struct|class)\s+[\w:]*is_device_copyable\s*<[\w:\s]*\b${name}\b`);
  return (
    name !== undefined && debugInfo.userFiles().some((file) => specialisation.test(sources.linesOf(file).join('\n')))
  );
}
