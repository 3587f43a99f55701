// The call stacks at a stop, and what each frame's scopes hold.
import type { WorkItem } from '../../engine/cpu/stepping';
import type { Run } from '../../run/run';
import type { SourceLocation } from '../../base/source-location';
import type { SourceVariable, StackFrame } from '../../compiler/llvm/stack-frame';
import type { LaunchControl } from '../control/launch-control';
import { valueOf } from '../expressions/evaluate';
import { ID_VARIABLES, answer } from '../expressions/id-queries';
import { orRefusal, Refusal } from '../refusal';
import {
  type Scope,
  declarationsOf,
  frameVariables,
  globalsOf,
  hostScope,
  membersOfThis,
} from '../expressions/names/scope';
import { isClass } from '../values/builtin-types';
import type { Child } from '../values/children';
import { isAccessor, isPointerLike, pointerOf, sequenceOf } from '../values/library-types';
import { type Space, spaceOfAllocation } from '../values/program-memory';
import type { DebugMemory, NamedValue, Value } from '../values/value';
import { membersOf } from '../values/value-text';
import { partiesOf, partyText, runsText, stateOf } from './group-status';

/** A row of a scope that is no value of the program's. */
export interface Fact {
  readonly name: string;
  readonly text: string;
  readonly details?: readonly Child[];
}

export interface FrameScope {
  readonly name: string;
  rows(): readonly (Child | Fact)[];
}

export interface Frame {
  readonly name: string;
  readonly location: SourceLocation;
  readonly context: Scope;
  readonly scopes: readonly FrameScope[];
  /** Whose frame it is, and how many lie inside it. Absent on the host. */
  readonly owner?: { readonly item: WorkItem; readonly depth: number };
}

/** A stack that has overflowed has half a million frames, and its middle tells nothing. */
const FRAMES_AT_EACH_END = 200;

function named(variables: readonly NamedValue[]): Child[] {
  return variables.map((each) => ({ ...each, expression: each.name }));
}

/** Host memory has no shadow, but at the start of a line the variables that it declares are known to hold garbage. */
function beforeDeclarations(memory: DebugMemory, frame: StackFrame): DebugMemory {
  const names = declarationsOf(frame)?.declaredHere() ?? [];
  let unset = names.flatMap((name) => frame.variables().findLast((each) => each.name === name) ?? []);
  const holds =
    (address: number) =>
    (each: SourceVariable): boolean =>
      address >= each.address && address < each.address + each.type.size;
  return {
    ...memory,
    isUninitialized: (address, size) => unset.some(holds(address)) || memory.isUninitialized(address, size),
    write(address, bytes) {
      unset = unset.filter((each) => !holds(address)(each));
      memory.write(address, bytes);
    },
  };
}

/** `fallback` stands in for an empty stack, as before `main` and after it. */
export function hostFrames(run: Run, fallback: SourceLocation, memory: DebugMemory, atLineStart = false): Frame[] {
  let stack = run.host.stack();
  const globals = (frame?: StackFrame): FrameScope => ({
    name: 'Globals',
    rows: () => named(globalsOf(run, memory, frame && declarationsOf(frame))),
  });
  if (stack.length === 0) {
    return [{ name: '(outside main)', location: fallback, context: hostScope(run, memory), scopes: [globals()] }];
  }
  const omitted = stack.length - 2 * FRAMES_AT_EACH_END;
  if (omitted > 1) {
    const next = stack[FRAMES_AT_EACH_END];
    const both = [...stack.slice(0, FRAMES_AT_EACH_END), ...stack.slice(-FRAMES_AT_EACH_END)];
    stack = both.toSpliced(FRAMES_AT_EACH_END, 0, { ...next, name: `${next.name} and ${omitted - 1} more calls` });
  }
  return stack.map((frame, depth) => {
    const seen = depth === 0 && atLineStart ? beforeDeclarations(memory, frame) : memory;
    const locals = { name: 'Locals', rows: () => named(frameVariables(seen, frame)) };
    return {
      name: frame.name,
      location: frame.location,
      context: hostScope(run, seen, frame),
      scopes: [locals, globals(frame)],
    };
  });
}

/** An accessor or a pointer belongs to the memory that it refers to. */
function spaceOf(memory: DebugMemory, value: Value): Space {
  if (isClass(value.type, 'sycl::group')) return 'private';
  const refers = isAccessor(value.type) || isClass(value.type, 'sycl::span', 'std::span');
  const own = value.kind === 'stored' ? value.address : 0;
  const address = orRefusal(
    () => pointerOf(memory, value)?.number ?? (refers ? sequenceOf(memory, value)!.address : own),
  );
  if (address instanceof Refusal) return 'private';
  const space = spaceOfAllocation(memory.allocationAt(Number(address)));
  // An accessor to nothing has no allocation.
  if (space === 'private' && isAccessor(value.type)) return value.type.name.includes('local') ? 'local' : 'global';
  return space;
}

/** The accessors and pointers inside a captured struct, by names such as `params.weights`. */
function nestedReferences(memory: DebugMemory, { name, value }: NamedValue, depth = 0): NamedValue[] {
  if (value.kind !== 'stored' || value.type.kind !== 'record' || value.type.template.startsWith('std::')) return [];
  return membersOf(memory, value).flatMap((member) => {
    const inner = { name: `${name}.${member.name}`, value: member.value };
    const refers = isAccessor(inner.value.type) || isPointerLike(inner.value.type);
    return refers ? [inner] : depth < 2 ? nestedReferences(memory, inner, depth + 1) : [];
  });
}

/** What a frame of a work-item names in each memory. The kernel's own memories stay in view in the functions that it calls. */
export function namesBySpace({ scope }: LaunchControl, item: WorkItem, depth: number): Record<Space, NamedValue[]> {
  const { memory } = scope;
  const stack = item.stack();
  const own = depth < stack.length ? frameVariables(memory, stack[depth]) : [];
  const captures = scope.captures().filter(({ name }) => !own.some((each) => each.name === name));
  const names: Record<Space, NamedValue[]> = { private: [], local: [], global: [] };
  const add = (variable: NamedValue, privateToo: boolean): void => {
    const space = spaceOf(memory, variable.value);
    if (space !== 'private' || privateToo) names[space].push(variable);
  };
  for (const variable of own) add(variable, true);
  for (const capture of captures) add(capture, depth >= stack.length - 1);
  const members = membersOfThis(memory, own).filter(
    ({ name }) => ![...own, ...captures].some((each) => each.name === name),
  );
  for (const member of members) add(member, false);
  for (const outer of [...own, ...captures, ...members])
    for (const inner of nestedReferences(memory, outer)) add(inner, false);
  return names;
}

/** The three ids stand alone, so that the next scope stays in sight. */
function idRows(context: Scope): (Child | Fact)[] {
  const { globalRange, localRange } = context.workItem!.launch;
  const rows = named(
    [...ID_VARIABLES].map(([name, query]) => ({ name, value: valueOf(answer(query, localRange.length), context) })),
  );
  const text = `${globalRange.join(' × ')} in groups of ${localRange.join(' × ')}`;
  return [...rows.slice(0, 3), { name: 'launch', text, details: rows.slice(3) }];
}

function barrierRows({ runner, scope }: LaunchControl, item: WorkItem): Fact[] {
  const ids = scope.launch.localRange.length > 1 ? 'local linear ids' : 'local ids';
  return [
    { name: 'state', text: stateOf(item) },
    { name: 'barriers passed', text: String(item.barriersPassed) },
    ...partiesOf(runner).map((party) => {
      const { length } = party.items;
      const text = `${length} work-item${length > 1 ? 's' : ''} (${ids} ${runsText(party.items.map(({ index }) => index))})`;
      const calls = party.calledFrom.length > 0 ? `, called from line ${party.calledFrom.at(-1)}` : '';
      return { name: partyText(party) + calls, text };
    }),
  ];
}

/** A work-item that has not started has one frame all the same, in which the kernel's memories can be seen. */
export function workItemFrames(launch: LaunchControl, item: WorkItem): Frame[] {
  const { runner, scope } = launch;
  const { kernel } = scope.launch;
  const stack = item.stack();
  const ended = { name: '', location: item.position ?? runner.map.end ?? kernel.location! };
  return (stack.length > 0 ? stack : [ended]).map(({ name, location }, depth, { length }) => {
    const context = scope.scopeOf(runner.index, item, depth);
    const memory = (space: Space) => (): Child[] => named(namesBySpace(launch, item, depth)[space]);
    const state = item.position ? '' : ` (${item.state.replace('-', ' ')})`;
    return {
      name: depth === length - 1 ? `kernel ${kernel.name}${state}` : name,
      location,
      context,
      owner: { item, depth },
      // VS Code unfolds only the first.
      scopes: [
        { name: 'Private', rows: memory('private') },
        { name: 'Work-item', rows: () => idRows(context) },
        { name: 'Local memory', rows: memory('local') },
        { name: 'Global memory', rows: memory('global') },
        { name: 'Barrier', rows: () => barrierRows(launch, item) },
      ],
    };
  });
}
