import { minimumDegree, type SymmetricPattern } from "@sdproj/linalg";

/** A clique of a chordal graph. Its vertices are its own and its separator's, which it shares with its parent. */
export interface Clique {
  own: number[];
  readonly separator: readonly number[];
  parent?: Clique;
}

export function cliqueOrder({ own, separator }: Clique): number {
  return own.length + separator.length;
}

/**
 * The cliques of a chordal graph that holds the pattern, each after its parent. A child is merged into its parent
 * wherever the two cost more than their union.
 */
export function cliqueTree(pattern: SymmetricPattern, cost: (order: number) => number): Clique[] {
  const n = pattern.order;
  const pivots = minimumDegree(pattern);
  const step = new Int32Array(n);
  for (let k = 0; k < n; k++) step[pivots[k]] = k;
  const later = Array.from({ length: n }, () => new Set<number>());
  for (let j = 0; j < n; j++) {
    for (const i of pattern.index.subarray(pattern.start[j], pattern.start[j + 1])) {
      if (step[i] < step[j]) later[i].add(j);
      else later[j].add(i);
    }
  }

  // Eliminating a vertex joins its later neighbours, and the first of them inherits the rest.
  const children = Array.from({ length: n }, (): Clique[] => []);
  const roots: Clique[] = [];
  const below = new Map<Clique, Clique[]>();
  for (const v of pivots) {
    later[v].delete(v);
    const clique: Clique = { own: [v], separator: [...later[v]] };
    later[v].clear();
    const apart: Clique[] = [];
    for (const child of children[v].sort((a, b) => b.separator.length - a.separator.length)) {
      const order = cliqueOrder(clique);
      if (cost(order + child.own.length) > cost(order) + cost(cliqueOrder(child))) apart.push(child);
      else {
        clique.own = clique.own.concat(child.own);
        for (const grandchild of below.get(child) ?? []) apart.push(grandchild);
        below.delete(child);
      }
    }
    below.set(clique, apart);
    if (clique.separator.length === 0) roots.push(clique);
    else {
      const next = clique.separator.reduce((first, u) => (step[u] < step[first] ? u : first));
      for (const u of clique.separator) later[next].add(u);
      children[next].push(clique);
    }
  }

  const cliques = roots;
  for (const parent of cliques) {
    for (const child of below.get(parent) ?? []) {
      child.parent = parent;
      cliques.push(child);
    }
  }
  return cliques;
}
