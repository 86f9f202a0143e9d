import type { Int } from "@sdproj/linalg";

function root(parent: Int32Array, from: Int): Int {
  let k = from;
  while (parent[k] !== k) {
    parent[k] = parent[parent[k]];
    k = parent[k];
  }
  return k;
}

function join(parent: Int32Array, a: Int, b: Int): void {
  const first = root(parent, a);
  const second = root(parent, b);
  if (first < second) parent[second] = first;
  else parent[first] = second;
}

/**
 * Labels each column, and after them each row, with the independent problem that it belongs to, by union-find.
 * Returns how many there are.
 */
// biome-ignore format: the data, then the result
export function findComponents(
  n: Int, m: Int, pStart: Int32Array, pIndex: Int32Array, aStart: Int32Array, aIndex: Int32Array,
  length: Int, bounds: Int32Array, labels: Int32Array,
): Int {
  for (let k = 0; k < n + m; k++) labels[k] = k;
  for (let j = 0; j < n; j++) {
    for (let p = pStart[j]; p < pStart[j + 1]; p++) join(labels, j, pIndex[p]);
    for (let p = aStart[j]; p < aStart[j + 1]; p++) join(labels, j, n + aIndex[p]);
  }
  for (let k = 0; k < length; k += 2) {
    for (let i = bounds[k] + 1; i < bounds[k + 1]; i++) join(labels, n + bounds[k], n + i);
  }
  // A parent comes before its children, so it has its label by then.
  let count = 0;
  for (let k = 0; k < n + m; k++) labels[k] = labels[k] === k ? count++ : labels[labels[k]];
  return count;
}
