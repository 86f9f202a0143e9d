import { svec } from "@sdproj/cones";
import type { Backend } from "@sdproj/linalg";
import { type ConeSpec, type ConicPoint, type ConicProblem, coneRows, sparse } from "@sdproj/model";
import type { Clique } from "./clique-tree.js";
import { complete } from "./completion.js";
import { chooseCliques } from "./split.js";

/** A problem with its sparse matrix inequalities split into small ones. */
export interface Decomposition {
  /** Its first variables are the original ones, with the same feasible set and objective. The rest are auxiliary. */
  readonly problem: ConicProblem;
  /** The original problem's point, or ray. The entries of z that no clique holds are completed. */
  undo(point: ConicPoint): ConicPoint;
  /** The same for z alone. Given `rest`, it writes into that and leaves its other entries as they are. */
  undoDual(z: Float64Array, rest?: Float64Array): Float64Array;
}

interface Split {
  readonly start: number;
  readonly order: number;
  readonly cliques: readonly Clique[];
}

/**
 * A matrix with a chordal pattern is semidefinite exactly if it is a sum of semidefinite matrices on the cliques.
 * Each entry's data go to the topmost clique that holds it, and for each entry of a separator a new variable moves
 * a share between child and parent. Returns undefined if no cone gains by that.
 */
export function decomposeChordal(problem: ConicProblem, backend: Backend): Decomposition | undefined {
  const splits = findSplits(problem);
  if (splits.size === 0) return undefined;
  const { P, q, A, b } = problem;
  const cones: ConeSpec[] = [];
  /** Each new row's original, and the new row that has each original's data, or -1. */
  const origins: number[] = [];
  const owners = new Int32Array(b.length).fill(-1);
  const entries = new sparse.Triplets();
  let columns = q.length;

  const addCliques = ({ start, cliques }: Split): void => {
    const rowsOf = new Map<Clique | undefined, Map<number, number>>();
    for (const clique of cliques) {
      const vertices = [...clique.own, ...clique.separator].sort((i, j) => i - j);
      const rows = new Map<number, number>();
      rowsOf.set(clique, rows);
      cones.push(
        vertices.length === 1 ? { kind: "nonnegative", size: 1 } : { kind: "psd", order: vertices.length },
      );
      vertices.forEach((j, position) => {
        for (const i of vertices.slice(0, position + 1)) {
          const origin = start + svec.triangle(j) + i;
          const above = rowsOf.get(clique.parent)?.get(origin);
          if (above === undefined) owners[origin] = origins.length;
          else {
            entries.add(origins.length, columns, -1);
            entries.add(above, columns++, 1);
          }
          rows.set(origin, origins.length);
          origins.push(origin);
        }
      });
    }
  };
  let start = 0;
  problem.cones.forEach((cone, k) => {
    const split = splits.get(k);
    const end = start + coneRows(cone);
    if (split) addCliques(split);
    else {
      cones.push(cone);
      for (let row = start; row < end; row++) owners[row] = origins.push(row) - 1;
    }
    start = end;
  });
  for (let j = 0; j < q.length; j++) {
    for (let p = A.start[j]; p < A.start[j + 1]; p++) entries.add(owners[A.index[p]], j, A.value[p]);
  }

  const undoDual = (parts: Float64Array, rest?: Float64Array): Float64Array => {
    const z = rest ?? new Float64Array(b.length);
    for (let row = 0; row < origins.length; row++)
      if (owners[origins[row]] === row) z[origins[row]] = parts[row];
    for (const { start, order, cliques } of rest ? [] : splits.values()) {
      const Z = new Float64Array(order * order);
      svec.unpack(Z, order, z, [start]);
      complete(order, Z, cliques, backend);
      svec.pack(z, [start], order, Z);
    }
    return z;
  };
  return {
    problem: {
      ...problem,
      P: P && {
        ...P,
        start: Int32Array.from({ length: columns + 1 }, (_, j) => P.start[Math.min(j, q.length)]),
      },
      q: Float64Array.from({ length: columns }, (_, j) => (j < q.length ? q[j] : 0)),
      A: entries.toColumns(origins.length, columns),
      b: Float64Array.from(origins, (origin, row) => (owners[origin] === row ? b[origin] : 0)),
      cones,
    },
    undo(point) {
      const s = new Float64Array(b.length);
      for (let row = 0; row < origins.length; row++) s[origins[row]] += point.s[row];
      return { x: point.x.slice(0, q.length), s, z: undoDual(point.z) };
    },
    undoDual,
  };
}

/** By the index of the cone. */
function findSplits({ A, b, q, cones }: ConicProblem): Map<number, Split> {
  const splits = new Map<number, Split>();
  if (!cones.some(({ kind }) => kind === "psd")) return splits;
  const byRow = sparse.transpose(A, b.length);
  const lastCone = new Int32Array(q.length).fill(-1);
  let start = 0;
  cones.forEach((cone, k) => {
    if (cone.kind === "psd") {
      const isUsed = new Uint8Array(coneRows(cone));
      let columns = 0;
      for (let e = 0, row = start; e < isUsed.length; e++, row++) {
        if (b[row] !== 0 || byRow.start[row + 1] > byRow.start[row]) isUsed[e] = 1;
        for (let p = byRow.start[row]; p < byRow.start[row + 1]; p++) {
          if (lastCone[byRow.index[p]] !== k) columns++;
          lastCone[byRow.index[p]] = k;
        }
      }
      const cliques = chooseCliques(cone.order, isUsed, columns);
      if (cliques) splits.set(k, { start, order: cone.order, cliques });
    }
    start += coneRows(cone);
  });
  return splits;
}
