import { InputError } from "../../input-error.js";
import { modelOf, type Node } from "./node.js";
import { EITHER, MINUS, PLUS, type Sign, signTimes, ZERO } from "./sign.js";
import { describe } from "./text.js";

export const CURVATURES = ["affine", "convex", "concave", "unknown"] as const;

/**
 * Throws unless the node is affine or has the curvature that is `allowed`.
 * @param rule What its place asks of it, as in "only a convex expression can be minimized".
 */
export function requireCurvature(node: Node, allowed: Sign, rule: string): void {
  if (node.curvature === ZERO || node.curvature === allowed) return;
  if (node.curvature !== EITHER)
    throw new InputError(`${describe(node)} is ${CURVATURES[node.curvature]}, ${rule}`);
  let fault = node;
  for (let inner: Node | undefined = node; inner; ) {
    fault = inner;
    inner = fault.args.find((arg, k) => arg.curvature === EITHER && fault.slope(k) !== ZERO);
  }
  const place = describe(fault) === describe(node) ? "" : `, in ${describe(node)},`;
  throw new InputError(
    `${describe(fault)}${place} breaks the rules of disciplined convex programming: ${brokenRule(fault)}`,
  );
}

/** Why a node has no known curvature though each of its arguments has. */
function brokenRule(node: Node): string {
  const { op, args } = node;
  const bends = args.map((arg, k) => signTimes(node.slope(k), arg.curvature));
  const state = (k: number): string => `${describe(args[k])} is ${CURVATURES[args[k].curvature]}`;
  if (op.kind === "atom") {
    const k = bends.findIndex((bend) => (bend | op.curvature) === EITHER);
    const slope = node.slope(k);
    const trend = slope === EITHER ? "not monotone" : slope === PLUS ? "increasing" : "decreasing";
    const needed = slope === EITHER ? "" : `${CURVATURES[signTimes(slope, op.curvature)]} or `;
    return `${op.name} is ${CURVATURES[op.curvature]} and ${trend} here, so its argument must be ${needed}affine, but ${state(k)}`;
  }
  const unsigned = bends.indexOf(EITHER);
  if (unsigned >= 0) {
    const factor = op.kind === "linear" ? op.factor : undefined;
    const hint = factor?.hasParameters ? " (a parameter gets a sign from bounds such as { lower: 0 })" : "";
    return `${state(unsigned)}, so its coefficients must all have one known sign${hint}`;
  }
  const term = (bend: Sign): string => {
    const k = bends.indexOf(bend);
    return `${node.slope(k) === MINUS ? "the negative of " : ""}${describe(args[k])}`;
  };
  return `its parts must be all convex or all concave, but ${term(PLUS)} is convex and ${term(MINUS)} is concave`;
}

export function requireOwner(model: object, { owner, stranger }: Node): void {
  const foreign = owner && modelOf(owner) !== model ? owner : stranger;
  if (foreign) throw new InputError(`${describeLeaf(foreign)} belongs to another model`);
}

export function describeLeaf({ op, text }: Node): string {
  return `${op.kind === "parameter" ? "parameter" : "variable"} "${text}"`;
}
