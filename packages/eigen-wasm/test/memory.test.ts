import { createWasmBackend } from "@sdproj/eigen-wasm";
import { conformanceCases } from "@sdproj/linalg/conformance";
import { afterEach, expect, test, vi } from "vitest";

afterEach(() => vi.restoreAllMocks());

/** Makes the engine refuse the memories that `refused` picks. */
function refuseMemory(refused) {
  const { Memory } = WebAssembly;
  vi.spyOn(WebAssembly, "Memory").mockImplementation(function (this: unknown, descriptor) {
    if (refused(descriptor)) throw new RangeError("could not allocate memory");
    return new Memory(descriptor);
  });
}

test("kernels work above 2 GiB", async () => {
  const backend = await createWasmBackend({ threads: 2 });
  backend.arena().doubles(3 * 2 ** 27);
  for (const { run } of conformanceCases.filter(({ name }) =>
    /^(\w+ (spreads|takes|does|refuses)|trmm|sparseSchur|sparseLdl).*arena$/.test(name),
  )) {
    run(backend);
  }
  backend.dispose();
});

test("the whole capacity can be used, to its last byte", async () => {
  const backend = await createWasmBackend();
  const A = backend
    .arena()
    .doubles(backend.capacity / 8)
    .subarray(-4);
  A.set([4, 2, 0, 10]);
  expect(backend.cholesky(2, A)).toBe(true);
  expect([...A]).toEqual([2, 1, 0, 3]);
});

test("a kernel with no room for its workspace throws, and leaves its operands and the backend intact", async () => {
  const backend = await createWasmBackend();
  const arena = backend.arena();
  arena.doubles(backend.capacity / 8 - 16);
  const [A, values] = [Float64Array.of(2, 1, 1, 2), new Float64Array(2)];
  expect(() => backend.eigen(2, A, values, true)).toThrow(/wasm backend is out of memory: it needs 1 MB/);
  expect([...A]).toEqual([2, 1, 1, 2]);
  arena.doubles(16);
  arena.release();
  backend.eigen(2, A, values, true);
  expect([...values]).toEqual([expect.closeTo(1, 14), expect.closeTo(3, 14)]);
});

test("after a thousand overlapping arenas and calls, all the memory is one free piece again", async () => {
  const backend = await createWasmBackend();
  const arenas = Array.from({ length: 7 }, () => ({ arena: backend.arena(), arrays: [] }));
  for (let round = 1, seed = 1; round <= 1000; round++) {
    seed = (seed * 48271) % 2147483647;
    const owner = arenas[seed % 7];
    if (seed % 3 === 0) {
      for (const array of owner.arrays.splice(0))
        expect(array.every((value) => value === array.length)).toBe(true);
      owner.arena.release();
    }
    owner.arrays.push(owner.arena.doubles(seed % 500).fill(seed % 500));
    const n = 1 + (seed % 9);
    backend.eigen(n, new Float64Array(n * n).fill(round), new Float64Array(n), true);
  }
  for (const { arena } of arenas) arena.release();
  expect(backend.arena().doubles(backend.capacity / 8)).toHaveLength(backend.capacity / 8);
});

test("an array of one backend is a plain array to another", async () => {
  const [first, second] = [await createWasmBackend(), await createWasmBackend()];
  const A = first.arena().doubles(1).fill(9);
  second.cholesky(1, A);
  expect(A[0]).toBe(3);
});

test("where shared memory is refused, a fixed memory serves one thread", async () => {
  refuseMemory(({ shared, initial }) => shared || initial > 2 ** 12);
  const backend = await createWasmBackend({ threads: 4 });
  expect(backend.threads).toBe(1);
  expect(backend.capacity).toBeLessThan(2 ** 28);
  expect(backend.arena().doubles(1).buffer).toBeInstanceOf(ArrayBuffer);
  for (const { run } of conformanceCases.filter(({ name }) =>
    /arrays survive|allocation|eigen takes/.test(name),
  )) {
    run(backend);
  }
});

test("where a large memory is refused, the capacity is that of a smaller one", async () => {
  refuseMemory(({ maximum }) => maximum > 2 ** 13);
  const { capacity } = await createWasmBackend();
  expect(capacity).toBeGreaterThan(2 ** 28);
  expect(capacity).toBeLessThan(2 ** 29);
});

test("where all memory is refused, the error names the other backend", async () => {
  refuseMemory(() => true);
  await expect(createWasmBackend()).rejects.toThrow(/could not reserve any memory.*js backend/);
});
