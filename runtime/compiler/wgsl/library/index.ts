import { EXPONENTIAL_FUNCTIONS } from './exponentials';
import { FLOAT_FUNCTIONS } from './floats';
import { INTEGER_FUNCTIONS } from './integers';
import { TRIGONOMETRIC_FUNCTIONS } from './trigonometry';

/** The text of each function that a shader may call, by its name. Blank lines separate them in the sources. */
export const LIBRARY: ReadonlyMap<string, string> = new Map(
  [INTEGER_FUNCTIONS, FLOAT_FUNCTIONS, EXPONENTIAL_FUNCTIONS, TRIGONOMETRIC_FUNCTIONS]
    .flatMap((source) => source.trim().split('\n\n'))
    .map((text) => [/^fn (\w+)/m.exec(text)![1], text]),
);

/** The library functions that `code` calls, directly or not. */
export function libraryFor(code: string): string[] {
  const texts = new Set([code]);
  for (const text of texts) {
    for (const [, name] of text.matchAll(/\b(\w+)\(/g)) texts.add(LIBRARY.get(name) ?? code);
  }
  return [...texts].slice(1);
}
