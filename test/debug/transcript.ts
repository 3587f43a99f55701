// Plays a transcript: lines that start with `>` are what a user does, and those below each are what the user sees.
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { type Body, DebugClient } from './client';

const MOTIONS = ['continue', 'next', 'stepIn', 'stepOut', 'stepBack', 'reverseContinue'];
const MOVING_REQUESTS = ['sycl/focus', 'sycl/runTo', 'sycl/goTo'];

/** JSON in which keys need no quotes. */
function parseObject(text: string): Body {
  return JSON.parse((text || '{}').replace(/"(?:\\.|[^"\\])*"|(\w+):/g, (all, key) => (key ? `"${key}":` : all)));
}

function compact(value: unknown): string {
  const text = JSON.stringify(value, (key, each) => (key === 'file' ? undefined : each));
  return text.replace(/"(\w+)":/g, '$1: ').replace(/,(?=\w+: )/g, ', ');
}

function unpack(numbers: string): string {
  return [...new Float32Array(new Uint8Array(Buffer.from(numbers, 'base64')).buffer)].join(' ');
}

/** Folds equal neighbours: `0..3: paused`. */
function folded(rows: [string, string][]): string[] {
  const starts = rows.flatMap(([, text], index) => (text === rows[index - 1]?.[1] ? [] : index));
  return starts.map((start, index) => {
    const end = (starts[index + 1] ?? rows.length) - 1;
    return `${rows[start][0]}${end > start ? `..${rows[end][0]}` : ''}: ${rows[start][1]}`;
  });
}

class Player {
  readonly client = new DebugClient();
  private program = '';
  private thread = 1;
  private frame = 0;
  private eventsShown = 0;

  /** What the user sees after one line. */
  async play(line: string): Promise<string[]> {
    const [, verb, rest] = /^(\S+) ?(.*)$/.exec(line)!;
    const seen = await this.act(verb, rest).catch((error) => [`refused: ${error.message}`]);
    const outputs = this.client.events.slice(this.eventsShown).filter(({ event }) => event === 'output');
    this.eventsShown = this.client.events.length;
    // A finding's wording is tested elsewhere. The steps of a build and the adapter depend on the machine.
    const shown = outputs
      .map(({ body }) => body)
      .filter(({ source, output }) => !source && !/…\n$|software adapter/.test(output));
    const printed = ['console', 'stdout', 'stderr'].flatMap((category) => {
      const text = shown.map((body) => (body.category === category ? body.output : '')).join('');
      return text.split('\n').flatMap((each) => (each ? `${category}: ${each}` : []));
    });
    return [...printed, ...seen].map((text) =>
      text.replaceAll(path.dirname(this.program) + path.sep, '').replace(/0x[\da-f]{8}/g, '0x…'),
    );
  }

  private async act(verb: string, rest: string): Promise<string[]> {
    const { client } = this;
    if (MOTIONS.includes(verb)) return this.move(verb, { threadId: this.thread, ...parseObject(rest) });
    if (MOVING_REQUESTS.includes(verb)) return this.move(verb, { file: this.program, ...parseObject(rest) });
    switch (verb) {
      case 'launch': {
        const [, name, settings] = /^(\S+) ?(.*)$/.exec(rest)!;
        this.program = path.resolve(__dirname, 'programs', name);
        return client.launch({ program: this.program, ...parseObject(settings) }).then(() => []);
      }
      case 'start':
        return this.move('configurationDone', {});
      case 'resume':
        return client.request('continue', { threadId: this.thread }).then(() => []);
      case 'pause-on':
        // Where a pause lands is a matter of time, so this goes on until it lands on the line.
        for (;;) {
          await client.request('continue', { threadId: this.thread });
          await setTimeout(200);
          const seen = await this.move('pause', { threadId: this.thread });
          if (seen[0].includes(`line ${rest}:`)) return seen;
        }
      case 'devices':
        return client.events
          .filter(({ event }) => event === 'sycl/kernelRan')
          .map(({ body }) => `${body.name}: ${body.device}${body.fallback ? `, as ${body.fallback}` : ''}`);
      case 'await-stop':
        return this.arrive();
      case 'break':
      case 'break-function':
      case 'break-data':
        return this.setBreakpoints(verb, parseObject(`[${rest}]`));
      case 'filters':
        return client.request('setExceptionBreakpoints', { filters: rest.split(' ').filter(Boolean) }).then(() => []);
      case 'select':
        [this.thread, this.frame] = rest.split(' ').map(Number);
        return client.request('sycl/selectFrame', { frameId: await this.frameId() }).then(() => []);
      case 'frame':
        this.frame = Number(rest);
        return [];
      default:
        return this.look(verb, rest);
    }
  }

  private async look(verb: string, rest: string): Promise<string[]> {
    const { client } = this;
    switch (verb) {
      case 'threads':
        return (await client.request('threads')).threads.map(({ id, name }: Body) => `${id} ${name}`);
      case 'stack':
        return (await this.stack(Number(rest) || this.thread)).map(({ name, line }: Body) => `${name}, line ${line}`);
      case 'scopes':
        return (await this.scopes()).map(({ name }: Body) => name);
      case 'scope':
        return this.rows((await this.scopes()).find(({ name }: Body) => name === rest));
      case 'print':
        return Promise.all(rest.split('; ').map((expression) => this.print(expression)));
      case 'unfold': {
        const [expression, page] = rest.split('; ');
        return this.rows(await this.evaluate(expression), parseObject(page), true);
      }
      case 'set': {
        const [, scope, name, value] = /^(.*): (\S+) = (.*)$/.exec(rest)!;
        const parent = (await this.scopes()).find((each: Body) => each.name === scope) ?? (await this.evaluate(scope));
        return [
          (await client.request('setVariable', { variablesReference: parent.variablesReference, name, value })).value,
        ];
      }
      case 'console':
        return this.console(rest);
      case 'bytes': {
        const [expression, data] = rest.split(' = ');
        const { memoryReference } = await this.evaluate(expression);
        if (data)
          await client.request('writeMemory', { memoryReference, data: Buffer.from(data, 'hex').toString('base64') });
        return [
          Buffer.from((await client.request('readMemory', { memoryReference, count: 8 })).data, 'base64').toString(
            'hex',
          ),
        ];
      }
      case 'items': {
        const { items } = await client.request('sycl/workItems');
        return folded(
          items.map(({ globalId, state, line }: Body) => [`${globalId}`, line ? `${state} on ${line}` : state]),
        );
      }
      case 'across': {
        const { values } = await client.request('sycl/evaluateAcross', { expression: rest });
        return [values.map(({ value }: Body) => value).join(' | ')];
      }
      default:
        return this.ask(verb, parseObject(rest));
    }
  }

  /** Any other request, with each field of its reply on a line. */
  private async ask(command: string, args: object): Promise<string[]> {
    const reply = await this.client.request(command, { threadId: this.thread, ...args });
    const lines = Object.entries<Body>(reply ?? {}).flatMap(([key, value]) => {
      if (key === 'file') return [];
      if (key === 'numbers') return `numbers: ${unpack(value)}`;
      const ofObjects = Array.isArray(value) && typeof value[0] === 'object' && !Array.isArray(value[0]);
      return ofObjects ? [`${key}:`, ...value.map((each) => `  ${compact(each)}`)] : `${key}: ${compact(value)}`;
    });
    return reply?.writer ? [...lines, ...(await this.arrive())] : lines;
  }

  private async move(command: string, args: object): Promise<string[]> {
    await this.client.request(command, args);
    return this.arrive();
  }

  private async arrive(): Promise<string[]> {
    const { event, body } = await this.client.nextStop();
    if (event === 'exited') return [`exited with ${body.exitCode}`];
    this.thread = body.threadId;
    this.frame = 0;
    const { threads } = await this.client.request('threads');
    const [{ source, line }] = await this.stack(this.thread);
    const code = readFileSync(source.path, 'utf8').split('\n')[line - 1].trim();
    const reason = body.reason === 'exception' ? body.description.replace('Paused on ', '') : body.reason;
    return [`${reason}: ${threads.find(({ id }: Body) => id === this.thread).name}, line ${line}: ${code}`];
  }

  private async console(expression: string): Promise<string[]> {
    const { result } = await this.evaluate(expression, 'repl');
    const moved = result === '' && /^(focus|until|writer) /.test(expression);
    return moved ? this.arrive() : result.split('\n').filter(Boolean);
  }

  private async setBreakpoints(verb: string, wanted: Body[]): Promise<string[]> {
    const { client } = this;
    const spelled = (key: string) => wanted.map((each) => (typeof each === 'object' ? each : { [key]: each }));
    let reply;
    if (verb === 'break') {
      reply = await client.request('setBreakpoints', { source: { path: this.program }, breakpoints: spelled('line') });
    } else if (verb === 'break-function') {
      reply = await client.request('setFunctionBreakpoints', { breakpoints: spelled('name') });
    } else {
      const breakpoints = [];
      for (const { name, ...rest } of spelled('name')) {
        const { dataId, description } = await client.request('dataBreakpointInfo', {
          name,
          frameId: await this.frameId(),
        });
        if (dataId === null) return [`impossible: ${description}`];
        breakpoints.push({ dataId, ...rest });
      }
      reply = await client.request('setDataBreakpoints', { breakpoints });
    }
    return reply.breakpoints.flatMap(({ verified, line, message }: Body, index: number) => {
      if (!verified) return `not set: ${message}`;
      return line === undefined || line === spelled('line')[index].line ? [] : `set on line ${line}`;
    });
  }

  private async stack(threadId: number): Promise<Body[]> {
    return (await this.client.request('stackTrace', { threadId })).stackFrames;
  }

  private async frameId(): Promise<number> {
    return (await this.stack(this.thread))[this.frame].id;
  }

  private async scopes(): Promise<Body[]> {
    return (await this.client.request('scopes', { frameId: await this.frameId() })).scopes;
  }

  private async evaluate(expression: string, context = 'watch'): Promise<Body> {
    return this.client.request('evaluate', { expression, context, frameId: await this.frameId() });
  }

  private print(expression: string): Promise<string> {
    return this.evaluate(expression).then(
      ({ result }) => `${expression} = ${result}`,
      (error) => `${expression} is refused: ${error.message}`,
    );
  }

  /** Also checks that each row's `evaluateName` gives that row. */
  private async rows({ variablesReference, indexedVariables }: Body, page = {}, types = false): Promise<string[]> {
    const { variables } = await this.client.request('variables', { variablesReference, ...page });
    const lines = indexedVariables ? [`${indexedVariables} elements`] : [];
    for (const { name, value, type, evaluateName } of variables) {
      const again = evaluateName ? (await this.evaluate(evaluateName)).result : value;
      lines.push(
        `${name}${types ? ` (${type})` : ''} = ${value}${again === value ? '' : `, BUT ${evaluateName} = ${again}`}`,
      );
    }
    return lines;
  }
}

/** The transcript as it comes out now: its actions and `#` comments, with what was seen below each action. */
export async function playTranscript(text: string): Promise<string> {
  const player = new Player();
  const lines: string[] = [];
  try {
    for (const line of text.trimEnd().split(/\r?\n/)) {
      if (line === '' || line.startsWith('#')) lines.push(line);
      else if (line.startsWith('> '))
        lines.push(line, ...(await player.play(line.slice(2))).map((seen) => `  ${seen}`));
    }
  } finally {
    player.client.close();
  }
  return `${lines.join('\n')}\n`;
}
