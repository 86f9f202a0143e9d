import type { Arena, Backend } from "./backend.js";

/** A whole number of 32 bits. Kernels name it so that their compiled form knows counts from doubles. */
export type Int = number;

/** Loops over typed arrays, and the hash by which a backend knows a compiled form of this very source. */
export interface KernelModule<Kernels extends object> {
  readonly source: Kernels;
  readonly hash: string;
}

/** A sparse matrix by columns. */
interface Columns {
  readonly start: Int32Array;
  readonly index: Int32Array;
  readonly value: Float64Array;
}

const ORDINARY: Arena = {
  doubles: (length) => new Float64Array(length),
  integers: (length) => new Int32Array(length),
  release() {},
};

/**
 * Arrays in a backend's memory, and the kernels that run on them there. Without a backend, the arrays are ordinary
 * ones that need no release, and the kernels run as TypeScript.
 */
export class Workspace {
  private readonly arena: Arena;

  constructor(private readonly backend?: Backend) {
    this.arena = backend ? backend.arena() : ORDINARY;
  }

  kernels<Kernels extends object>(module: KernelModule<Kernels>): Kernels {
    return this.backend?.link?.(module) ?? module.source;
  }

  doubles(length: number): Float64Array {
    return this.arena.doubles(length);
  }

  integers(length: number): Int32Array {
    return this.arena.integers(length);
  }

  /** These entries where kernels can read them, which may be the array itself. */
  inputDoubles(values: ArrayLike<number>): Float64Array {
    return !this.backend?.link && values instanceof Float64Array
      ? values
      : filled(this.doubles(values.length), values);
  }

  inputIntegers(values: ArrayLike<number>): Int32Array {
    return !this.backend?.link && values instanceof Int32Array
      ? values
      : filled(this.integers(values.length), values);
  }

  inputBytes(values: Uint8Array): Uint8Array {
    if (!this.backend?.link) return values;
    const { buffer, byteOffset } = this.integers(Math.ceil(values.length / 4));
    return filled(new Uint8Array(buffer, byteOffset, values.length), values);
  }

  inputColumns({ start, index, value }: Columns): Columns {
    return {
      start: this.inputIntegers(start),
      index: this.inputIntegers(index),
      value: this.inputDoubles(value),
    };
  }

  /** Frees every array given out so far. */
  release(): void {
    this.arena.release();
  }
}

function filled<T extends Float64Array | Int32Array | Uint8Array>(array: T, values: ArrayLike<number>): T {
  array.set(values);
  return array;
}
