/** The steps of an elimination. Each lists its pivot, then the later pivots that it touches, in their order. */
export interface Elimination {
  readonly start: Int32Array;
  readonly index: Int32Array;
}

/**
 * Eliminates the graph of the symmetric n x n matrix `pattern`, always at a node of least degree. Undefined
 * once the factor has more than `limit` entries. The matrices are stored in full anyway, so the graph can be too.
 */
export function minimumDegree(n: number, pattern: Float64Array, limit: number): Elimination | undefined {
  const words = (n + 31) >> 5;
  // Each node counts as its own neighbour. An eliminated one has a degree above n.
  const neighbours = new Int32Array(n * words);
  const degree = new Int32Array(n);
  // Edges and nodes still in the graph, the edges twice: the factor will hold all of them.
  let left = 0;
  for (let j = 0; j < n; j++) {
    for (let i = 0; i < n; i++) {
      if (pattern[j * n + i] === 0 && i !== j) continue;
      neighbours[j * words + (i >> 5)] |= 1 << i;
      degree[j]++;
    }
    left += degree[j];
    if (left > 2 * limit) return undefined;
  }

  const start = new Int32Array(n + 1);
  const index = new Int32Array(limit + n);
  const stepOf = new Int32Array(n);
  for (let step = 0, count = 0; step < n; step++) {
    if (count + left / 2 > limit) return undefined;
    let pivot = 0;
    for (let i = 1; i < n; i++) if (degree[i] < degree[pivot]) pivot = i;
    for (let word = 0; word < words; word++) {
      for (let bits = neighbours[pivot * words + word]; bits !== 0; bits &= bits - 1) {
        index[count++] = 32 * word + 31 - Math.clz32(bits & -bits);
      }
    }
    neighbours[pivot * words + (pivot >> 5)] ^= 1 << pivot;
    for (let e = start[step]; e < count; e++) {
      const node = index[e];
      left -= degree[node];
      if (node === pivot) continue;
      neighbours[node * words + (pivot >> 5)] ^= 1 << pivot;
      degree[node] = merge(neighbours, node * words, pivot * words, words);
      left += degree[node];
    }
    degree[pivot] = n + 1;
    stepOf[pivot] = step;
    start[step + 1] = count;
  }
  sortByStep(start, index, stepOf);
  return { start, index: index.subarray(0, start[n]) };
}

/** Adds one set of bits to another, and returns its new size. */
function merge(sets: Int32Array, into: number, from: number, words: number): number {
  let size = 0;
  for (let word = 0; word < words; word++) {
    let bits = sets[into + word] | sets[from + word];
    sets[into + word] = bits;
    bits -= (bits >>> 1) & 0x55555555;
    bits = (bits & 0x33333333) + ((bits >>> 2) & 0x33333333);
    size += Math.imul((bits + (bits >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
  }
  return size;
}

function sortByStep(start: Int32Array, index: Int32Array, stepOf: Int32Array): void {
  const n = stepOf.length;
  const pivots = new Int32Array(n);
  for (let node = 0; node < n; node++) pivots[stepOf[node]] = node;
  for (let e = 0; e < start[n]; e++) index[e] = stepOf[index[e]];
  for (let step = 0; step < n; step++) index.subarray(start[step], start[step + 1]).sort();
  for (let e = 0; e < start[n]; e++) index[e] = pivots[index[e]];
}
