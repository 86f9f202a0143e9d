import { createWasmBackend } from "@sdproj/eigen-wasm";
import { conformanceCases } from "@sdproj/linalg/conformance";
import { afterAll, describe, test } from "vitest";

describe.each([1, 3])("on %i threads", async (threads) => {
  const backend = await createWasmBackend({ threads });
  afterAll(() => backend.dispose());
  for (const { name, run } of conformanceCases) test(name, () => run(backend));
});
