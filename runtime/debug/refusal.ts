/** The debugger cannot do what was asked. The message says why, and is fit to show. */
export class Refusal extends Error {}

/** A computation needed a value that nothing has written. */
export class UninitializedValue extends Refusal {}
