import { joined } from "./maps.js";
import { auxiliary, Node, numberNode, once } from "./node.js";
import type { Requirement } from "./requirement.js";
import { SCALAR } from "./shape.js";
import { EITHER, PLUS } from "./sign.js";

/** ||x|| <= bound, or its square. */
export function normCone(x: Node, isSquared: boolean, bound: Node): Requirement {
  return isSquared
    ? { kind: "rotated", node: joined([bound, numberNode(0.5), x]) }
    : { kind: "second_order", node: joined([bound, x]) };
}

/** The Euclidean norm of all entries, or its square. */
export function normNode(x: Node, isSquared: boolean, name = isSquared ? "squaredNorm" : "norm"): Node {
  const value = (entries: Float64Array): number =>
    isSquared
      ? entries.reduce((sum, entry) => sum + entry ** 2, 0)
      : entries.reduce((norm, entry) => Math.hypot(norm, entry), 0);
  const graph = once(() => {
    const t = auxiliary(SCALAR, EITHER);
    return { result: t, unknowns: [{ node: t }], requirements: [normCone(x, isSquared, t)] };
  });
  return new Node(
    SCALAR,
    {
      kind: "atom",
      name,
      curvature: PLUS,
      value: ([{ values }]) => Float64Array.of(value(values)),
      graph,
      quadratic: isSquared ? {} : undefined,
    },
    `${name}($0)`,
    [x],
    [x.sign || PLUS],
  ).withSign(PLUS);
}
