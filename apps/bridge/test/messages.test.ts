import { expect, test } from "vitest";
import { decode, encode } from "../src/messages.js";

const first = {
  name: "é",
  nothing: null,
  A: { start: Int32Array.of(0, -2), value: Float64Array.of(7, Math.PI, -Infinity).subarray(1) },
  empty: new Float64Array(0),
};
const second = { list: [Int32Array.of(5)] };
const bytes = Buffer.concat([...encode(first), ...encode(second)]);

async function decoded(stream, size) {
  async function* chunks() {
    for (let at = 0; at < stream.length; at += size) yield stream.subarray(at, at + size);
  }
  const messages = [];
  for await (const message of decode(chunks())) messages.push(message);
  return messages;
}

test.each([1, 3, 64, 10_000])("messages survive a stream in chunks of %i bytes", async (size) => {
  expect(await decoded(bytes, size)).toEqual([first, second]);
});

test("a message that is cut short is dropped", async () => {
  expect(await decoded(bytes.subarray(0, -1), 16)).toEqual([first]);
});
