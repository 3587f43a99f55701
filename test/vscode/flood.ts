import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Page } from 'playwright-core';

/** Prints for ever, and now and then notes in a file how far it has come. */
export const FLOOD = `#include <sycl/sycl.hpp>
#include <fstream>
int main() {
  for (long long i = 0;; i++) {
    std::cout << "line " << i << "\\n";
    if (i % 1000 == 0) std::ofstream(__FILE__ ".count", std::ios::app) << i << "\\n";
  }
}
`;

/** What the buffers between the program and the screen may hold. */
const MOST_LINES_AHEAD = 40_000;

const linesWritten = (program: string) => Number(readFileSync(`${program}.count`, 'utf8').trim().split('\n').at(-1));

/** The program is read before the screen, so a slow machine cannot make it seem further ahead. */
export async function assertKeepsPace(program: string, screen: () => Promise<string>): Promise<void> {
  for (let look = 0; look < 8; look++) {
    await sleep(500);
    const written = linesWritten(program);
    const shown = Math.max(...[...(await screen()).matchAll(/line (\d+)/g)].map((match) => Number(match[1])));
    assert.ok(written - shown < MOST_LINES_AHEAD, `The program is at line ${written}, and the screen at ${shown}.`);
  }
}

/** On a quiet machine the terminal keeps up unaided, so this freezes the window, and the program must wait for it. */
export async function assertWaitsForReader(program: string, page: Page): Promise<void> {
  const frozen = page.evaluate('for (const end = Date.now() + 7000; Date.now() < end; );');
  await sleep(1000);
  const before = linesWritten(program);
  await sleep(5000);
  const lines = linesWritten(program) - before;
  await frozen;
  assert.ok(lines < MOST_LINES_AHEAD, `The program wrote ${lines} lines that nobody read.`);
}
