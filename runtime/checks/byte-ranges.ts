import type { ByteRange } from '../scheduler/command';

export function contains(outer: ByteRange, address: number): boolean {
  return outer.address <= address && address < outer.address + outer.size;
}

export function overlap(a: ByteRange, b: ByteRange): boolean {
  return a.address < b.address + b.size && b.address < a.address + a.size;
}
