import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { kernelBytes } from "../src/kernel-bytes.js";

it("the inlined copy decodes to kernels.wasm", async () => {
  expect(readFileSync(new URL("../kernels.wasm", import.meta.url)).equals(await kernelBytes())).toBe(true);
});
