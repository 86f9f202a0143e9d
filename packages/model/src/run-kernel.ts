import * as source from "./kernels.js";
import { KERNELS_WASM } from "./kernels-wasm.js";

type Kernels = typeof source;
type Vector = Float64Array | Int32Array | Uint8Array;
type Kernel = (...operands: (number | boolean | Vector)[]) => never;

interface Compiled {
  readonly kernels: Record<string, Kernel>;
  /** Views of the whole memory, by the bytes of an element. */
  readonly views: Record<number, Vector>;
}

const SOURCES = source as unknown as Record<string, Kernel>;

let compiled: Compiled | null | undefined;

/**
 * Runs a kernel whose last `outputs` operands are the arrays that it changes. Each array must have the type and the
 * length that the kernel expects. The module has a small memory of its own, so that the check shares nothing with a
 * solver. Operands that do not fit there take long enough for V8 to compile the TypeScript.
 */
export function runKernel<Name extends keyof Kernels>(
  name: Name,
  outputs: number,
  ...operands: Parameters<Kernels[Name]>
): ReturnType<Kernels[Name]> {
  if (compiled === undefined) compiled = instantiate();
  const addresses: (number | boolean | Vector)[] = operands.slice();
  let end = 0;
  for (let k = 0; k < operands.length; k++) {
    const operand = operands[k];
    if (typeof operand !== "object") continue;
    addresses[k] = end;
    end += 8 * Math.ceil(operand.byteLength / 8);
  }
  if (!compiled || end > compiled.views[1].length) return SOURCES[name](...operands);
  const { kernels, views } = compiled;
  for (let k = 0; k < operands.length; k++) {
    const operand = operands[k];
    if (typeof operand === "object")
      views[operand.BYTES_PER_ELEMENT].set(operand, (addresses[k] as number) / operand.BYTES_PER_ELEMENT);
  }
  const result = kernels[name](...addresses);
  for (let k = operands.length - outputs; k < operands.length; k++) {
    const output = operands[k] as Vector;
    const first = (addresses[k] as number) / output.BYTES_PER_ELEMENT;
    output.set(views[output.BYTES_PER_ELEMENT].subarray(first, first + output.length));
  }
  return result;
}

/** Numbers from outside as a kernel may take them. Missing ones are NaN. */
export function asDoubles(values: ArrayLike<number>, length: number): Float64Array {
  if (values instanceof Float64Array && values.length === length) return values;
  return Float64Array.from({ length }, (_, k) => values[k]);
}

/** Null where WebAssembly is missing, forbidden or out of address space. */
function instantiate(): Compiled | null {
  try {
    const { Buffer } = globalThis as { Buffer?: { from(text: string, as: "hex"): Uint8Array<ArrayBuffer> } };
    const bytes =
      Buffer?.from(KERNELS_WASM, "hex") ??
      Uint8Array.from(KERNELS_WASM.match(/../g) ?? [], (pair) => Number.parseInt(pair, 16));
    const { exports } = new WebAssembly.Instance(new WebAssembly.Module(bytes));
    const { buffer } = exports.memory as WebAssembly.Memory;
    return {
      kernels: exports as Record<string, Kernel>,
      views: { 1: new Uint8Array(buffer), 4: new Int32Array(buffer), 8: new Float64Array(buffer) },
    };
  } catch {
    return null;
  }
}
