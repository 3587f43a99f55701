/** Objects that the program refers to by number. Numbers start at 1 and are not reused. */
export class Handles<Value> {
  private readonly values = new Map<number, Value>();
  private last = 0;

  add(make: (handle: number) => Value): number {
    const handle = ++this.last;
    this.values.set(handle, make(handle));
    return handle;
  }

  find(handle: number): Value | undefined {
    return this.values.get(handle);
  }

  get(handle: number): Value {
    const value = this.values.get(handle);
    if (value === undefined) throw new WebAssembly.RuntimeError('a SYCL object is used after its destruction');
    return value;
  }

  take(handle: number): Value {
    const value = this.get(handle);
    this.values.delete(handle);
    return value;
  }
}
