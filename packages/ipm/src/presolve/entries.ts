import type { Block, ConstraintEntries, SparseEntries } from "@sdproj/model";

/** The members of group g are members[starts[g]] up to members[starts[g + 1]]. */
export interface Groups {
  readonly starts: Int32Array;
  readonly members: Int32Array;
}

/** Groups the positions of `keys` by their values, keeping their order. */
export function groupBy(keys: Int32Array, groupCount: number): Groups {
  const starts = new Int32Array(groupCount + 1);
  for (let e = 0; e < keys.length; e++) starts[keys[e] + 1]++;
  for (let g = 0; g < groupCount; g++) starts[g + 1] += starts[g];
  const next = starts.slice();
  const members = new Int32Array(keys.length);
  for (let e = 0; e < keys.length; e++) members[next[keys[e]]++] = e;
  return { starts, members };
}

export function membersOf({ starts, members }: Groups, group: number): Int32Array {
  return members.subarray(starts[group], starts[group + 1]);
}

/** Each block's first index in the whole matrix, and after them the whole matrix's order. */
export function firstIndices(blocks: readonly Block[]): Int32Array {
  const first = new Int32Array(blocks.length + 1);
  for (let j = 0; j < blocks.length; j++) first[j + 1] = first[j] + blocks[j].size;
  return first;
}

/** A copy of the entries that pass the test, with every field that they came with. */
export function filterEntries<T extends SparseEntries>(entries: T, keep: (e: number) => boolean): T {
  const kept = new Int32Array(entries.value.length);
  let count = 0;
  for (let e = 0; e < kept.length; e++) if (keep(e)) kept[count++] = e;
  const pick = (source: Int32Array): Int32Array => gather(new Int32Array(count), source, kept);
  const value = gather(new Float64Array(count), entries.value, kept);
  const { block, row, col, constraint } = entries as SparseEntries & Partial<ConstraintEntries>;
  const fields = { block: pick(block), row: pick(row), col: pick(col), value };
  return { ...entries, ...fields, ...(constraint && { constraint: pick(constraint) }) };
}

function gather<T extends Int32Array | Float64Array>(out: T, source: T, places: Int32Array): T {
  for (let at = 0; at < out.length; at++) out[at] = source[places[at]];
  return out;
}

/** Adds `value` at entry e's position of one block, and at its mirror image. */
export function addEntry(out: Float64Array, block: Block, at: SparseEntries, e: number, value: number): void {
  const i = at.row[e];
  const j = at.col[e];
  if (block.kind === "diagonal") out[i] += value;
  else {
    out[i + j * block.size] += value;
    if (i !== j) out[j + i * block.size] += value;
  }
}

/** The size of each A_k's largest entry. */
export function rowMaxima(constraint: Int32Array, value: Float64Array, rowCount: number): Float64Array {
  const largest = new Float64Array(rowCount);
  for (let e = 0; e < value.length; e++) {
    const size = Math.abs(value[e]);
    if (size > largest[constraint[e]]) largest[constraint[e]] = size;
  }
  return largest;
}

/** The Frobenius norm of each A_k, safe from overflow and underflow. */
export function rowNorms({ constraint, row, col, value }: ConstraintEntries, rowCount: number): Float64Array {
  const largest = rowMaxima(constraint, value, rowCount);
  const sums = new Float64Array(rowCount);
  for (let e = 0; e < value.length; e++) {
    const ratio = value[e] === 0 ? 0 : value[e] / largest[constraint[e]];
    sums[constraint[e]] += (row[e] === col[e] ? 1 : 2) * ratio * ratio;
  }
  return largest.map((size, k) => size * Math.sqrt(sums[k]));
}

/** The rows and columns of the n x n matrix M that are listed. */
export function submatrix(M: Float64Array, n: number, rows: number[], cols: number[]): Float64Array {
  const out = new Float64Array(rows.length * cols.length);
  let at = 0;
  for (const j of cols) for (let i = 0; i < rows.length; i++) out[at++] = M[rows[i] + j * n];
  return out;
}

export function range(length: number): number[] {
  return Array.from({ length }, (_, i) => i);
}
