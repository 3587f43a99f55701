/** The debugger cannot do what was asked. The message says why, and is fit to show. */
export class Refusal extends Error {}

/** A computation needed a value that nothing has written. */
export class UninitializedValue extends Refusal {}

/** The step's result, or else its refusal. Any other error is thrown on. */
export function orRefusal<Result>(step: () => Result): Result | Refusal {
  try {
    return step();
  } catch (error) {
    if (error instanceof Refusal) return error;
    throw error;
  }
}
