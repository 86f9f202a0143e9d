import type { Block, Heap } from "./heap.js";
import type { Pointer } from "./kernels.js";

type Operand = Float64Array | Int32Array;

/** Gives a kernel the addresses of its operands. Arrays from outside the heap are copied in, and back out. */
export class Operands {
  private readonly borrowed: Block[] = [];
  private readonly results: [copy: Uint8Array, original: Uint8Array][] = [];

  constructor(private readonly heap: Heap) {}

  /** Runs `kernel`, which may use the methods below, and frees what it borrowed even if it throws. */
  call<Result>(kernel: () => Result): Result {
    try {
      const result = kernel();
      for (const [copy, original] of this.results) original.set(copy);
      return result;
    } finally {
      if (this.borrowed.length > 0) {
        for (const block of this.borrowed.splice(0)) this.heap.free(block);
        this.results.length = 0;
      }
    }
  }

  /** An array whose first `length` entries are read. */
  input(array: Operand, length: number): Pointer {
    return this.heap.owns(array) ? array.byteOffset : this.standIn(array, length, true, false);
  }

  /** An array whose first `length` entries are read or written. */
  output(array: Operand, length: number): Pointer {
    return this.heap.owns(array) ? array.byteOffset : this.standIn(array, length, true, true);
  }

  /** An array whose first `length` entries are all written, and not read. */
  result(array: Operand, length: number): Pointer {
    return this.heap.owns(array) ? array.byteOffset : this.standIn(array, length, false, true);
  }

  /** A C structure of 32-bit fields. */
  structure(fields: number[]): Pointer {
    return this.standIn(Int32Array.from(fields), fields.length, true, false);
  }

  workspace(doubles: number): Pointer {
    return this.borrow(8 * doubles);
  }

  private borrow(bytes: number): Pointer {
    const block = this.heap.allocate(bytes);
    this.borrowed.push(block);
    return block.start;
  }

  private standIn(array: Operand, length: number, isRead: boolean, isResult: boolean): Pointer {
    const original = new Uint8Array(array.buffer, array.byteOffset, length * array.BYTES_PER_ELEMENT);
    const copy = this.heap.bytes(this.borrow(original.length), original.length);
    if (isRead) copy.set(original);
    if (isResult) this.results.push([copy, original]);
    return copy.byteOffset;
  }
}
