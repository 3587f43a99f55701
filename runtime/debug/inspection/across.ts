// One expression for many work-items.
import { delinearize, product } from '../../kernel/launch';
import type { LaunchControl } from '../control/launch-control';
import { type Evaluator, compileExpression, compileNumber } from '../expressions/compile';
import type { Context } from '../expressions/context';
import type { GridValues, PackedNumbers } from '../pictures';
import { NeedsWorkItem, RangeScope } from '../names/range-scope';
import { Refusal, UninitializedValue } from '../refusal';
import { textIn } from '../values/value-text';
import { WorkItemIds } from '../work-item-ids';
import { existingItems } from './group-status';

export function pack(numbers: Float32Array): PackedNumbers {
  return Buffer.from(numbers.buffer, numbers.byteOffset, numbers.byteLength).toString('base64');
}

function attempt<Result>(evaluate: Evaluator<Result>, context: Context): Result | Refusal {
  try {
    return evaluate(context);
  } catch (error) {
    if (error instanceof Refusal) return error;
    throw error;
  }
}

/** Evaluates in each work-item's innermost frame. An expression that no work-item can evaluate is refused. */
function inGroup<Result>(
  { runner, scope, focus }: LaunchControl,
  evaluate: Evaluator<Result>,
): Map<number, Result | Refusal> {
  const results = new Map(
    existingItems(runner).map((item) => [item.index, attempt(evaluate, scope.scopeOf(runner.index, item))]),
  );
  if ([...results.values()].every((result) => result instanceof Refusal)) throw results.get(focus.index);
  return results;
}

export function evaluateAcross(launch: LaunchControl, expression: string): { globalId: number[]; value: string }[] {
  const evaluate = compileExpression(expression);
  const { runner } = launch;
  return [...inGroup(launch, (context) => textIn(context, evaluate(context)))].map(([index, result]) => ({
    globalId: runner.idsOf(runner.items[index]).globalId,
    value: result instanceof Refusal ? `<${result.message}>` : result,
  }));
}

function overRange({ scope, focus }: LaunchControl, evaluate: Evaluator<number>, limit: number): GridValues {
  const { globalRange, globalOffset } = scope.launch;
  const shapeAt = (stride: number): number[] => globalRange.map((extent) => Math.ceil(extent / stride));
  let stride = Math.max(1, Math.floor((product(globalRange) / limit) ** (1 / globalRange.length)));
  while (product(shapeAt(stride)) > limit) stride++;
  const shape = shapeAt(stride);
  const context = new RangeScope(scope, focus.position);
  const numbers = new Float32Array(product(shape)).map((_, index) => {
    const globalId = delinearize(index, shape).map((each, dimension) => each * stride + globalOffset[dimension]);
    context.workItem = WorkItemIds.ofGlobalId(scope.launch, globalId);
    const result = attempt(evaluate, context);
    return result instanceof Refusal ? NaN : result;
  });
  return { covers: 'range', shape, stride, numbers: pack(numbers) };
}

export function gridValues(launch: LaunchControl, expression: string, limit = 1 << 16): GridValues {
  const number = compileNumber(expression);
  const evaluate: Evaluator<number> = (context) => {
    try {
      return Number(number(context).number);
    } catch (error) {
      // Memory that is yet to be written is a picture with no values, not a mistake in the expression.
      if (error instanceof UninitializedValue) return NaN;
      throw error;
    }
  };
  const results = inGroup(launch, evaluate);
  try {
    return overRange(launch, evaluate, Math.min(Math.max(1, limit), 1 << 20));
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
