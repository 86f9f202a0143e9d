import { SYMMETRY_TOLERANCE } from "../../checks.js";
import { InputError } from "../../input-error.js";
import { Evaluator } from "./evaluate.js";
import { Expansion } from "./expansion.js";
import type { Node } from "./node.js";
import { requireSquare } from "./shape.js";

type Sizes = [constant: number, coefficient: number];

/** The first entry (i, j) of a square node that differs from `fold` times its mirror by more than rounding. */
export function findAsymmetry(
  node: Node,
  fold: 1 | -1 = 1,
  values = new Evaluator(),
): [row: number, col: number] | undefined {
  const [n] = node.shape;
  const expansion = new Expansion((factor) => values.table(factor));
  const widen = (sizes: Sizes): Sizes => {
    let constant = 0;
    expansion.flush((leaf, entry, weight) => {
      if (leaf.isConstant) constant += weight * values.table(leaf).values[entry];
      else sizes[1] = Math.max(sizes[1], Math.abs(weight));
    });
    sizes[0] = Math.max(sizes[0], Math.abs(constant));
    return sizes;
  };
  let scale: Sizes | undefined;
  for (let i = 0; i < n; i++) {
    for (let j = fold === 1 ? i + 1 : i; j < n; j++) {
      expansion.add(node, i * n + j, 1);
      expansion.add(node, j * n + i, -fold);
      const difference = widen([0, 0]);
      if (difference[0] === 0 && difference[1] === 0) continue;
      if (!scale) {
        scale = [0, 0];
        for (let at = 0; at < node.size; at++) {
          expansion.add(node, at, 1);
          widen(scale);
        }
      }
      if (difference[0] > SYMMETRY_TOLERANCE * scale[0] || difference[1] > SYMMETRY_TOLERANCE * scale[1])
        return [i, j];
    }
  }
  return undefined;
}

export function requireSymmetricNode(what: string, node: Node, values?: Evaluator): void {
  requireSquare(what, node.shape);
  const [i, j] = findAsymmetry(node, 1, values) ?? [];
  if (i !== undefined)
    throw new InputError(
      `${what} needs a symmetric matrix, but entries (${i}, ${j}) and (${j}, ${i}) differ`,
    );
}

/** As `requireSymmetricNode`, for the real embedding [A, -B; B, A] of A + iB. */
export function requireHermitianNode(what: string, embedding: Node): void {
  const n = embedding.shape[0] / 2;
  requireSquare(what, [n, embedding.shape[1] / 2]);
  const [i, j] = findAsymmetry(embedding)?.map((index) => index % n) ?? [];
  if (i === undefined) return;
  throw new InputError(
    `${what} needs a Hermitian matrix, but entry (${i}, ${j}) is not the conjugate of (${j}, ${i})`,
  );
}
