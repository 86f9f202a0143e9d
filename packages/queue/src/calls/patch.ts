/** How plain data differs from other data: by being another value, or at some keys. */
export type Patch = { readonly value: unknown } | Map<string | number, Patch>;

type Node = Record<string | number, unknown>;

/** Undefined if they are equal. */
export function diff(base: unknown, next: unknown): Patch | undefined {
  if (Object.is(base, next)) return undefined;
  if (!haveSameKeys(base, next)) return { value: next };
  const changes = new Map<string | number, Patch>();
  const keys = isList(next) ? next.keys() : Object.keys(next as Node);
  for (const key of keys) {
    const change = diff((base as Node)[key], (next as Node)[key]);
    if (change) changes.set(key, change);
  }
  if (changes.size === 0) return undefined;
  // An entry of a patch takes about three times the room of a number.
  return isTypedArray(next) && 3 * changes.size > next.length ? { value: next } : changes;
}

/** Leaves `base` as it is, and shares with it what has not changed. */
export function apply(base: unknown, patch: Patch | undefined): unknown {
  if (!patch) return base;
  if (!(patch instanceof Map)) return patch.value;
  if (isList(base)) return (base as unknown[]).map((item, index) => apply(item, patch.get(index)));
  return Object.fromEntries(
    Object.entries(base as Node).map(([key, item]) => [key, apply(item, patch.get(key))]),
  );
}

function haveSameKeys(a: unknown, b: unknown): boolean {
  if (typeof a !== "object" || typeof b !== "object" || !a || !b || a.constructor !== b.constructor)
    return false;
  if (isList(a)) return a.length === (b as unknown[]).length;
  const keys = Object.keys(a);
  return keys.length === Object.keys(b).length && keys.every((key) => Object.hasOwn(b, key));
}

function isTypedArray(value: unknown): value is Float64Array {
  return ArrayBuffer.isView(value) && "length" in value;
}

function isList(value: unknown): value is unknown[] | Float64Array {
  return Array.isArray(value) || isTypedArray(value);
}
