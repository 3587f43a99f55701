/** The program's one address space. Addresses are unsigned. Views go stale when it grows, so do not keep them. */
export class LinearMemory {
  private byteView = new Uint8Array(0);
  private dataView = new DataView(new ArrayBuffer(0));

  constructor(readonly wasm: WebAssembly.Memory) {}

  get bytes(): Uint8Array {
    if (this.byteView.length === 0) this.refresh();
    return this.byteView;
  }

  get view(): DataView {
    if (this.byteView.length === 0) this.refresh();
    return this.dataView;
  }

  /** The NUL-terminated UTF-8 text at `address`. */
  text(address: number): string {
    const end = this.bytes.indexOf(0, address);
    return new TextDecoder().decode(this.bytes.subarray(address, end < 0 ? undefined : end));
  }

  private refresh(): void {
    this.byteView = new Uint8Array(this.wasm.buffer);
    this.dataView = new DataView(this.wasm.buffer);
  }
}
