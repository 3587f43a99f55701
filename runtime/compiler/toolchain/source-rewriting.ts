// What SYCL programs write and Clang does not take is rewritten before it reads a source.

/** The attributes that the runtime needs, and the macro that turns each into an annotation. */
const MACROS: Readonly<Record<string, string>> = {
  reqd_work_group_size: '__scope_wg',
  reqd_sub_group_size: '__scope_sg',
};

export const ATTRIBUTE_MACROS = Object.entries(MACROS).map(
  ([attribute, macro]) => `${macro}(...)=__attribute__((annotate("sycl.${attribute}", __VA_ARGS__)))`,
);

const COMMENT = String.raw`//.*|/\*[^]*?\*/`;
const LITERAL = String.raw`R"([^\s()\\]*)\([^]*?\)\1"|"(?:\\[^]|[^"\\\n])*"|'(?:\\.|[^'\\\n])'`;
const SPECIFIER = String.raw`(noexcept\s*|operator\s*\(\s*\)\s*)?\[\[((?:[^[\]]|\[[^[\]]*\]|\]\]\s*\[\[)*)\]\]`;
/** SYCL 1.2.1 programs make this alias. Here `cl::sycl` is the alias, and Clang would call it a redefinition. */
const NAMESPACE_ALIAS = String.raw`\bnamespace\s+sycl\s*=\s*(?:::\s*)?cl\s*::\s*sycl\s*;`;
/** Device code may put data in one of OpenCL's address spaces, as DPC++ once asked of a format. Here all are one. */
const SPACE_NAME = String.raw`(?:__)?opencl_(?:constant|global(?:_device|_host)?|local|private|generic)(?:__)?`;
const ADDRESS_SPACE = String.raw`__attribute__\s*\(\(\s*${SPACE_NAME}\s*\)\)|\[\[\s*clang\s*::\s*${SPACE_NAME}\s*\]\]`;
const TOKENS = new RegExp(`${COMMENT}|${LITERAL}|${ADDRESS_SPACE}|${SPECIFIER}|${NAMESPACE_ALIAS}`, 'g');
const DROPPED = new RegExp(`^(namespace|${ADDRESS_SPACE})`);
const SYCL_ATTRIBUTE = /^([\s\\]*)((?:sycl|intel|cl)\s*::\s*(\w+))([^]*)$/;

/** Spaces in place of `text`, but for its line breaks and their continuations. */
function blank(text: string): string {
  return text.replace(/\\\n|[^\n]/g, (found) => (found.length > 1 ? found : ' '));
}

function splitAtCommas(list: string): string[] {
  const items = [''];
  let depth = 0;
  for (const character of list) {
    depth += Number(character === '(') - Number(character === ')');
    if (character === ',' && depth === 0) items.push('');
    else items[items.length - 1] += character;
  }
  return items;
}

/** `alone` says that the brackets around the attribute are being removed. */
function rewriteAttribute(item: string, alone: boolean): string {
  const [, space, qualified, name, operands] = SYCL_ATTRIBUTE.exec(item) ?? [];
  if (!qualified) return item;
  if (!Object.hasOwn(MACROS, name)) return blank(item);
  if (alone) return space + MACROS[name].padEnd(qualified.length) + operands;
  return `${space}]]${MACROS[name]}${operands}[[`.padEnd(item.length);
}

/** Turns size requirements into annotations, and drops the other attributes. Lines and columns stay as they are. */
export function rewriteSource(source: string): string {
  if (!/(sycl|intel|cl)\s*::|opencl_/.test(source)) return source;
  return source.replace(TOKENS, (token, _delimiter, before: string = '', list?: string) => {
    if (DROPPED.test(token)) return blank(token);
    // Neighbouring pairs of brackets become one list.
    const items = splitAtCommas((list ?? '').replace(/\]\](\s*)\[\[/g, ', $1  '));
    if (!items.some((item) => SYCL_ATTRIBUTE.test(item))) return token;
    const alone = items.every((item) => SYCL_ATTRIBUTE.test(item));
    const rewritten = items.map((item) => rewriteAttribute(item, alone));
    // This kind of attribute may stand before `noexcept` or `operator()`, but not after.
    return alone ? `  ${rewritten.join(' ')}  ${before}` : `${before}[[${rewritten.join(',')}]]`;
  });
}
