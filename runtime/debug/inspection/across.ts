// One expression for many work-items.
import { latin1Text } from '../../base/bytes';
import type { WorkItem } from '../../engine/cpu/stepping';
import type { Position } from '../../compiler/kernel/ir';
import { delinearize, product } from '../../compiler/kernel/launch';
import type { LaunchControl } from '../control/launch-control';
import { callChain, openCalls } from '../places/positions';
import { type Evaluator, compileExpression, compileNumber } from '../expressions/compile';
import type { GridValues, PackedNumbers } from '../protocol';
import { NeedsWorkItem, RangeScope } from './range-scope';
import { orRefusal, Refusal, UninitializedValue } from '../refusal';
import { textIn } from '../values/value-text';
import { WorkItemIds } from '../places/work-item-ids';
import type { Frame } from './frames';
import { existingItems } from './group-status';

export function pack(numbers: Float32Array): PackedNumbers {
  return btoa(latin1Text(new Uint8Array(numbers.buffer, numbers.byteOffset, numbers.byteLength)));
}

/** Where a work-item's frame stands. Nothing for the host's. */
function positionOf({ owner }: Frame): Position | undefined {
  return owner && callChain(owner.item.position).at(-1 - owner.depth);
}

/** The depth of the same call in another work-item, or of another call of that function. Failing both, it gets no frame. */
function depthIn(item: WorkItem, frame: Frame): number {
  if (!frame.owner) return 0;
  const call = positionOf(frame)?.call;
  const calls = openCalls(item.position).reverse();
  if (!call?.caller) return Math.max(calls.length - 1, 0);
  const depth = calls.includes(call) ? calls.indexOf(call) : calls.findIndex(({ name }) => name === call.name);
  return depth >= 0 ? depth : Infinity;
}

/** Evaluates in each work-item's counterpart of `frame`. An expression that no work-item can evaluate is refused. */
function inGroup<Result>(
  { runner, scope, focus }: LaunchControl,
  frame: Frame,
  evaluate: Evaluator<Result>,
): Map<number, Result | Refusal> {
  const results = new Map(
    existingItems(runner).map((item) => [
      item.index,
      orRefusal(() => evaluate(scope.scopeOf(runner.index, item, depthIn(item, frame)))),
    ]),
  );
  if ([...results.values()].every((result) => result instanceof Refusal)) throw results.get(focus.index);
  return results;
}

export function evaluateAcross(
  launch: LaunchControl,
  frame: Frame,
  expression: string,
): { globalId: number[]; value: string }[] {
  const evaluate = compileExpression(expression);
  const { runner } = launch;
  return [...inGroup(launch, frame, (context) => textIn(context, evaluate(context)))].map(([index, result]) => ({
    globalId: runner.idsOf(runner.items[index]).globalId,
    value: result instanceof Refusal ? `<${result.message}>` : result,
  }));
}

function namesVariableOf(item: WorkItem, expression: string): boolean {
  const words = expression.split(/[^\p{L}\p{N}_$]+/u);
  return item.stack().some((frame) => frame.variables().some(({ name }) => words.includes(name)));
}

function overRange(
  { scope, focus }: LaunchControl,
  frame: Frame,
  evaluate: Evaluator<number>,
  limit: number,
): GridValues {
  const { globalRange, globalOffset } = scope.launch;
  const shapeAt = (stride: number): number[] => globalRange.map((extent) => Math.ceil(extent / stride));
  let stride = Math.max(1, Math.floor((product(globalRange) / limit) ** (1 / globalRange.length)));
  while (product(shapeAt(stride)) > limit) stride++;
  const shape = shapeAt(stride);
  const context = new RangeScope(scope, positionOf(frame) ?? focus.position);
  const numbers = new Float32Array(product(shape)).map((_, index) => {
    const globalId = delinearize(index, shape).map((each, dimension) => each * stride + globalOffset[dimension]);
    context.workItem = WorkItemIds.ofGlobalId(scope.launch, globalId);
    const result = orRefusal(() => evaluate(context));
    return result instanceof Refusal ? NaN : result;
  });
  return { covers: 'range', shape, stride, numbers: pack(numbers) };
}

export function gridValues(launch: LaunchControl, frame: Frame, expression: string, limit = 1 << 16): GridValues {
  const number = compileNumber(expression, 'number');
  const evaluate: Evaluator<number> = (context) => {
    try {
      return Number(number(context));
    } catch (error) {
      // Memory that is yet to be written is a picture with no values, not a mistake in the expression.
      if (error instanceof UninitializedValue) return NaN;
      throw error;
    }
  };
  const results = inGroup(launch, frame, evaluate);
  try {
    // A finished work-item's frame has variables that no one line can see.
    if (frame.owner?.item.state !== 'finished' || !namesVariableOf(frame.owner.item, expression)) {
      return overRange(launch, frame, evaluate, Math.min(Math.max(1, limit), 1 << 20));
    }
  } catch (error) {
    if (!(error instanceof NeedsWorkItem)) throw error;
  }
  const shape = launch.scope.launch.localRange;
  const numbers = new Float32Array(product(shape)).map((_, index) => {
    const result = results.get(index);
    return typeof result === 'number' ? result : NaN;
  });
  return { covers: 'group', shape, stride: 1, numbers: pack(numbers) };
}
