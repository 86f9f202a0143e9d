import type { Arena } from "@sdproj/linalg";
import { align, type Block, type Heap } from "./heap.js";
import type { Pointer } from "./kernels.js";

/** An arena cuts arrays of up to `SMALL` bytes from blocks of `CHUNK`, since allocating one costs more than filling it. */
const SMALL = 2 ** 12;
const CHUNK = 2 ** 15;

/** Arrays on a heap, freed together. */
export class HeapArena implements Arena {
  private readonly blocks: Block[] = [];
  /** What is left of the latest chunk. */
  private next: Pointer = 0;
  private end: Pointer = 0;

  constructor(private readonly heap: Heap) {}

  // Fields, so that they stay with an arena that is spread or taken apart.
  readonly doubles = (length: number): Float64Array => this.heap.doubles(this.zeros(length, 8), length);
  readonly integers = (length: number): Int32Array => this.heap.integers(this.zeros(length, 4), length);
  readonly release = (): void => {
    while (this.blocks.length > 0) this.heap.free(this.blocks.pop() as Block);
    this.next = this.end = 0;
  };

  /** Bytes with unspecified contents. */
  reserve(bytes: number): Pointer {
    return bytes <= SMALL ? this.zeros(bytes, 1) : this.keep(this.heap.allocate(bytes));
  }

  private zeros(length: number, bytesEach: number): Pointer {
    if (!Number.isInteger(length) || length < 0) {
      throw new RangeError(`The wasm backend cannot allocate an array of length ${length}`);
    }
    const bytes = align(length * bytesEach || 1);
    if (bytes > SMALL) return this.keep(this.heap.allocateZeros(bytes));
    if (this.next + bytes > this.end) {
      const size = this.heap.firstFit(CHUNK) < 0 ? bytes : CHUNK;
      this.next = this.keep(this.heap.allocateZeros(size));
      this.end = this.next + size;
    }
    this.next += bytes;
    return this.next - bytes;
  }

  private keep(block: Block): Pointer {
    this.blocks.push(block);
    return block.start;
  }
}
