import type { KernelModule } from "@sdproj/linalg";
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

/** Undefined in a browser that has no shared memory, or compiles nothing synchronously on its main thread. */
function instantiate(
  module: KernelModule<object>,
  memory: WebAssembly.Memory,
): WebAssembly.Exports | undefined {
  if (!module.wasm || memory.buffer instanceof ArrayBuffer) return undefined;
  try {
    const code = compiled.get(module) ?? new WebAssembly.Module(fromHex(module.wasm));
    compiled.set(module, code);
    return new WebAssembly.Instance(code, { env: { memory } }).exports;
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}

function fromHex(hex: string): Uint8Array<ArrayBuffer> {
  const { Buffer } = globalThis as { Buffer?: { from(text: string, as: "hex"): Uint8Array<ArrayBuffer> } };
  if (Buffer) return Buffer.from(hex, "hex");
  return Uint8Array.from({ length: hex.length / 2 }, (_, k) =>
    Number.parseInt(hex.slice(2 * k, 2 * k + 2), 16),
  );
}
