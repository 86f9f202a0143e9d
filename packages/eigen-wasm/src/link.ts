import type { KernelModule } from "@sdproj/linalg";
import { COMPILED_LOOPS } from "./compiled-loops.js";
import type { Heap } from "./heap.js";
import type { Instance } from "./kernels.js";

type Operand = number | boolean | ArrayBufferView;
type Kernel = (...operands: Operand[]) => unknown;

const compiled = new WeakMap<object, WebAssembly.Module>();

/** The backend's `link`. */
export function linker(
  { memory }: Instance,
  heap: Heap,
): <Kernels extends object>(module: KernelModule<Kernels>) => Kernels {
  const linked = new WeakMap<object, object>();

  const onAddresses =
    (kernel: Kernel, source: Kernel): Kernel =>
    (...operands) => {
      const addresses = operands.slice();
      for (let k = 0; k < operands.length; k++) {
        const operand = operands[k];
        if (typeof operand !== "object") continue;
        if (!heap.owns(operand)) return source(...operands);
        addresses[k] = operand.byteOffset;
      }
      return kernel(...addresses);
    };

  const link = (module: KernelModule<object>): object => {
    const exports = instantiate(module, memory);
    if (!exports) return module.source;
    const pairs = Object.entries(module.source);
    return Object.fromEntries(
      pairs.map(([name, source]) => [name, onAddresses(exports[name] as Kernel, source)]),
    );
  };

  return <Kernels extends object>(module: KernelModule<Kernels>) => {
    if (!linked.has(module)) linked.set(module, link(module));
    return linked.get(module) as Kernels;
  };
}

/** Undefined for another version's kernels, in a browser bundle, and without shared memory. */
function instantiate(
  module: KernelModule<object>,
  memory: WebAssembly.Memory,
): WebAssembly.Exports | undefined {
  const { Buffer } = globalThis as { Buffer?: { from(text: string, as: "base64"): Uint8Array<ArrayBuffer> } };
  const base64 = COMPILED_LOOPS[module.hash];
  if (!base64 || !Buffer || memory.buffer instanceof ArrayBuffer) return undefined;
  const code = compiled.get(module) ?? new WebAssembly.Module(Buffer.from(base64, "base64"));
  compiled.set(module, code);
  return new WebAssembly.Instance(code, { env: { memory } }).exports;
}
