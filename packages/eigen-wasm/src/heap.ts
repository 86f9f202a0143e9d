import { type Instance, PAGE_BYTES, type Pointer } from "./kernels.js";

/** Blocks start on cache lines. */
const ALIGNMENT = 64;
/** Each growth is costly, and pages cost nothing until they are touched. */
const LEAST_GROWTH = 2 ** 27;

export interface Block {
  start: Pointer;
  end: Pointer;
}

export const align = (bytes: number): number => Math.ceil(bytes / ALIGNMENT) * ALIGNMENT;
const megabytes = (bytes: number): string => `${Math.ceil(bytes / 1e6)} MB`;

/** A first-fit allocator of an instance's memory. The kernels allocate nothing, so they cannot run out. */
export class Heap {
  /** The free blocks, by address. No two touch. */
  private readonly gaps: Block[];
  /** Memory from here on has never been given out, and is still zero. */
  private untouched: Pointer;
  private buffer: ArrayBufferLike;
  /** Each growth makes a new buffer object over the same bytes. */
  private readonly earlierBuffers = new WeakSet<ArrayBufferLike>();

  constructor(private readonly instance: Instance) {
    this.untouched = align(instance.kernels.__heap_base.value);
    this.gaps = [{ start: this.untouched, end: instance.maxBytes }];
    this.buffer = instance.memory.buffer;
  }

  get freeBytes(): number {
    return this.gaps.reduce((sum, { start, end }) => sum + end - start, 0);
  }

  /** The index of the first gap of this size, or -1. */
  firstFit(size: number): number {
    const { gaps } = this;
    for (let index = 0; index < gaps.length; index++)
      if (gaps[index].end - gaps[index].start >= size) return index;
    return -1;
  }

  /** A block with unspecified contents. */
  allocate(bytes: number): Block {
    const size = align(Math.max(bytes, 1));
    const index = this.firstFit(size);
    if (index < 0) {
      throw new RangeError(
        `The wasm backend is out of memory: it needs ${megabytes(size)} in one piece, and has ` +
          `${megabytes(this.freeBytes)} free of ${megabytes(this.instance.maxBytes)}`,
      );
    }
    const gap = this.gaps[index];
    const block = { start: gap.start, end: gap.start + size };
    if (block.end > this.untouched) {
      this.growTo(block.end);
      this.untouched = block.end;
    }
    if (block.end === gap.end) this.gaps.splice(index, 1);
    else gap.start = block.end;
    return block;
  }

  free({ start, end }: Block): void {
    const { gaps } = this;
    let index = 0;
    while (index < gaps.length && gaps[index].end < start) index++;
    if (gaps[index]?.end === start) {
      gaps[index].end = gaps[index + 1]?.start === end ? gaps.splice(index + 1, 1)[0].end : end;
    } else if (gaps[index]?.start === end) gaps[index].start = start;
    else gaps.splice(index, 0, { start, end });
  }

  owns({ buffer }: ArrayBufferView): boolean {
    return buffer === this.buffer || this.earlierBuffers.has(buffer);
  }

  bytes(start: Pointer, length: number): Uint8Array {
    return new Uint8Array(this.buffer, start, length);
  }

  integers(start: Pointer, length: number): Int32Array {
    return new Int32Array(this.buffer, start, length);
  }

  doubles(start: Pointer, length: number): Float64Array {
    return new Float64Array(this.buffer, start, length);
  }

  /** A block of zeros. */
  allocateZeros(bytes: number): Block {
    const { untouched } = this;
    const block = this.allocate(bytes);
    this.instance.kernels.clear(block.start, Math.min(block.end, untouched) - block.start);
    return block;
  }

  private growTo(end: Pointer): void {
    const { memory, maxBytes } = this.instance;
    const size = this.buffer.byteLength;
    if (end <= size) return;
    memory.grow(Math.ceil((Math.min(end + LEAST_GROWTH, maxBytes) - size) / PAGE_BYTES));
    this.earlierBuffers.add(this.buffer);
    this.buffer = memory.buffer;
  }
}
