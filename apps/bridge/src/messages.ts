const ARRAYS = { f8: Float64Array, i4: Int32Array };

/** Stands in a message's text for an array whose bytes follow the text. */
interface Placeholder {
  readonly $array: keyof typeof ARRAYS;
  readonly length: number;
}

function bytesOf({ buffer, byteOffset, byteLength }: ArrayBufferView): Uint8Array {
  return new Uint8Array(buffer, byteOffset, byteLength);
}

/** The pieces to write. They are views of the message's own arrays. */
export function encode(message: object): Uint8Array[] {
  const arrays: Uint8Array[] = [];
  const json = JSON.stringify(message, (_, value: unknown) => {
    if (!(value instanceof Float64Array || value instanceof Int32Array)) return value;
    arrays.push(bytesOf(value));
    return {
      $array: value instanceof Float64Array ? "f8" : "i4",
      length: value.length,
    } satisfies Placeholder;
  });
  const text = Buffer.from(json);
  return [Buffer.concat([bytesOf(Uint32Array.of(text.length)), text]), ...arrays];
}

/** The whole messages in a stream of bytes. */
export async function* decode(source: AsyncIterable<Uint8Array>): AsyncGenerator<unknown> {
  const chunks = source[Symbol.asyncIterator]();
  let rest: Uint8Array = new Uint8Array(0);

  /** Returns false if the stream ends first. */
  async function fill(view: ArrayBufferView): Promise<boolean> {
    const out = bytesOf(view);
    for (let at = 0; at < out.length; ) {
      if (rest.length === 0) {
        const next = await chunks.next();
        if (next.done) return false;
        rest = next.value;
      }
      const part = rest.subarray(0, out.length - at);
      out.set(part, at);
      at += part.length;
      rest = rest.subarray(part.length);
    }
    return true;
  }

  for (const length = new Uint32Array(1); await fill(length); ) {
    const text = Buffer.alloc(length[0]);
    if (!(await fill(text))) return;
    const arrays: ArrayBufferView[] = [];
    const message: unknown = JSON.parse(text.toString(), (_, value: Placeholder | null) => {
      if (!value?.$array) return value;
      arrays.push(new ARRAYS[value.$array](value.length));
      return arrays.at(-1);
    });
    for (const array of arrays) if (!(await fill(array))) return;
    yield message;
  }
}
