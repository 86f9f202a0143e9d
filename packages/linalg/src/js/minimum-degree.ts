import type { SymmetricPattern } from "../sparse-ldl.js";
import { DegreeQueue } from "./degree-queue.js";

/**
 * The approximate minimum degree ordering of Amestoy, Davis and Duff (1996): result[k] is the k-th pivot.
 *
 * An eliminated variable becomes an element, which stands for the clique of its neighbours. A variable lists its
 * elements and then the variables that no element covers, so its list never grows.
 */
export function minimumDegree(pattern: SymmetricPattern): Int32Array {
  const n = pattern.order;
  const { first, length, links, dense } = sparseGraph(pattern);
  const integers = (value = 0): Int32Array => new Int32Array(n).fill(value);
  // How many variables a supervariable stands for, chained from it; 0 once it has left the graph.
  const [weight, follower, lastFollower] = [integers(1), integers(-1), integers().map((_, v) => v)];
  const [elementCount, degree, inClique] = [integers(), length.slice(), integers(-1)];
  // An element's size is the weight of its members; 0 once it is absorbed.
  const [memberStart, memberEnd, size] = [integers(), integers(), integers()];
  const [outside, outsideOf, hashHead, hashNext] = [integers(), integers(-1), integers(-1), integers()];
  const [hashes, seen] = [integers(), new Float64Array(n)];
  const members = new Int32Array(2 * (links.length + n));
  const order = integers();
  const queue = new DegreeQueue(n);
  let [placed, used, stamp] = [0, 0, 0];

  const place = (v: number): void => {
    for (let u = v; u >= 0; u = follower[u]) order[placed++] = u;
    weight[v] = 0;
  };
  const join = (v: number, pivot: number): void => {
    if (weight[v] === 0 || inClique[v] === pivot) return;
    inClique[v] = pivot;
    members[used++] = v;
    queue.remove(v, degree[v]);
  };
  const compact = (): void => {
    used = 0;
    for (const e of order.subarray(0, placed)) {
      if (size[e] === 0) continue;
      members.copyWithin(used, memberStart[e], memberEnd[e]);
      memberEnd[e] += used - memberStart[e];
      memberStart[e] = used;
      used = memberEnd[e];
    }
  };
  /** Drops from v's list what the pivot's element covers, adds that element, and returns the weight beyond it. */
  const prune = (v: number, pivot: number): number => {
    let [to, beyond, hash] = [first[v], 0, 0];
    let elementsEnd = to;
    for (let p = first[v]; p < first[v] + length[v]; p++) {
      const u = links[p];
      const isElement = p < first[v] + elementCount[v];
      if (isElement && size[u] > 0 && outside[u] === 0) size[u] = 0;
      if (isElement ? size[u] === 0 : weight[u] === 0 || inClique[u] === pivot) continue;
      beyond += isElement ? outside[u] : weight[u];
      hash = (hash + u) % n;
      links[to++] = u;
      if (isElement) elementsEnd = to;
    }
    links[to] = links[elementsEnd];
    links[elementsEnd] = pivot;
    length[v] = to + 1 - first[v];
    elementCount[v] = elementsEnd + 1 - first[v];
    hashes[v] = hash;
    return beyond;
  };
  /** Merges the variables of one hash chain that have the same list. */
  const mergeTwins = (head: number): void => {
    for (let v = head; hashNext[v] >= 0; v = hashNext[v]) {
      if (weight[v] === 0) continue;
      stamp++;
      for (let p = first[v]; p < first[v] + length[v]; p++) seen[links[p]] = stamp;
      for (let u = hashNext[v]; u >= 0; u = hashNext[u]) {
        let same = weight[u] > 0 && length[u] === length[v];
        for (let p = first[u]; same && p < first[u] + length[u]; p++) same = seen[links[p]] === stamp;
        if (!same) continue;
        weight[v] += weight[u];
        weight[u] = 0;
        follower[lastFollower[v]] = u;
        lastFollower[v] = lastFollower[u];
      }
    }
  };

  for (const v of dense) weight[v] = 0;
  for (let v = n - 1; v >= 0; v--) if (weight[v] > 0) queue.insert(v, degree[v]);
  while (placed < n - dense.length) {
    if (used + n > members.length) compact();
    const pivot = queue.takeLeast();
    const begin = used;
    place(pivot);
    for (let p = first[pivot]; p < first[pivot] + length[pivot]; p++) {
      const u = links[p];
      if (p >= first[pivot] + elementCount[pivot]) join(u, pivot);
      else if (size[u] > 0) {
        for (let q = memberStart[u]; q < memberEnd[u]; q++) join(members[q], pivot);
        size[u] = 0;
      }
    }
    for (let q = begin; q < used; q++) {
      const v = members[q];
      for (let p = first[v]; p < first[v] + elementCount[v]; p++) {
        const e = links[p];
        outside[e] = (outsideOf[e] === pivot ? outside[e] : size[e]) - weight[v];
        outsideOf[e] = pivot;
      }
    }
    let total = 0;
    for (let q = begin; q < used; q++) {
      const v = members[q];
      degree[v] = Math.min(degree[v], prune(v, pivot));
      if (length[v] === 1) place(v);
      else {
        total += weight[v];
        hashNext[v] = hashHead[hashes[v]];
        hashHead[hashes[v]] = v;
      }
    }
    for (let q = begin; q < used; q++) {
      const hash = hashes[members[q]];
      if (hashHead[hash] >= 0) mergeTwins(hashHead[hash]);
      hashHead[hash] = -1;
    }
    const end = used;
    used = begin;
    for (let q = begin; q < end; q++) {
      const v = members[q];
      if (weight[v] === 0) continue;
      degree[v] = Math.min(degree[v] + total, n - placed) - weight[v];
      queue.insert(v, degree[v]);
      members[used++] = v;
    }
    memberStart[pivot] = begin;
    memberEnd[pivot] = used;
    size[pivot] = total;
  }
  order.set(dense, placed);
  return order;
}

interface Graph {
  readonly first: Int32Array;
  readonly length: Int32Array;
  readonly links: Int32Array;
  /** The rows left out, to be ordered last, the sparsest first: visiting them at every step would take quadratic time. */
  readonly dense: readonly number[];
}

function sparseGraph({ order: n, start, index }: SymmetricPattern): Graph {
  const first = new Int32Array(n + 1);
  const eachEdge = (visit: (i: number, j: number) => void): void => {
    for (let j = 0; j < n; j++) for (let p = start[j]; p < start[j + 1] - 1; p++) visit(index[p], j);
  };
  eachEdge((i, j) => {
    first[i + 1]++;
    first[j + 1]++;
  });
  for (let v = 0; v < n; v++) first[v + 1] += first[v];
  const limit = 10 * Math.sqrt(n);
  const isDense = (v: number): boolean => first[v + 1] - first[v] > limit;
  const [length, links] = [new Int32Array(n), new Int32Array(first[n])];
  eachEdge((i, j) => {
    if (isDense(i) || isDense(j)) return;
    links[first[i] + length[i]++] = j;
    links[first[j] + length[j]++] = i;
  });
  const dense: number[] = [];
  for (let v = 0; v < n; v++) if (isDense(v)) dense.push(v);
  dense.sort((u, v) => first[u + 1] - first[u] - (first[v + 1] - first[v]));
  return { first, length, links, dense };
}
