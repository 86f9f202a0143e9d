import { scalarCount } from "../../program/packed-terms.js";
import type { Program } from "../../program/program.js";
import { vanishing } from "../constraint.js";
import { added } from "../graph/maps.js";
import { type Atom, auxiliary, type Node } from "../graph/node.js";
import type { Requirement } from "../graph/requirement.js";
import { EITHER } from "../graph/sign.js";
import type { Compiler } from "./compiler.js";

/** A scalar of the program, and its coefficient. */
type Column = readonly [index: number, coefficient: number];

/** The objective's form. With `isQuadratic` its quadratic atoms become entries of Q, and otherwise cones. */
export function compileObjective(
  compiler: Compiler,
  node: Node,
  isQuadratic: boolean,
): Pick<Program, "objective" | "quadratic"> & { atoms: ReadonlySet<Node> } {
  const { list, squares, atoms } = compiler.forms(node, { fold: 0, keepsSquares: isQuadratic || undefined });
  const quadratic: [number, number, number][] = [];
  const known = new Map<Node, readonly Column[]>();
  for (const [atom, entry, weight] of squares) {
    const [x] = atom.args;
    const columns = known.get(x) ?? columnsOf(compiler, x);
    known.set(x, columns);
    const { P } = (atom.op as Atom).quadratic ?? {};
    const add = (i: number, j: number, value: number): void => {
      const [[row, a], [col, b]] = [columns[i], columns[j]];
      // x'Qx is halved, and an entry off the diagonal stands for both positions.
      quadratic.push([row, col, (i !== j && row === col ? 4 : 2) * weight * value * a * b]);
    };
    if (P) compiler.values.table(P).forNonzeros((i, j, value) => i <= j && add(i, j, value));
    else if (atom.size === x.size) add(entry, entry, 1);
    else for (let k = 0; k < x.size; k++) add(k, k, 1);
  }
  return { objective: list[0], atoms, ...(quadratic.length > 0 && { quadratic }) };
}

export interface Copy {
  readonly unknowns: Node;
  readonly equation: Requirement;
}

/** New scalars r with r = x. */
export function copyOf(x: Node): Copy {
  const unknowns = auxiliary(x.shape, EITHER);
  return { unknowns, equation: vanishing(added("compare", unknowns, -1, x)) };
}

const residuals = new WeakMap<Node, Copy>();

/**
 * Each entry of x as a multiple of one scalar. For x = Ay - b these are new scalars: A'A would fill and square the
 * condition number, and b'b would cancel against the other terms.
 */
function columnsOf(compiler: Compiler, x: Node): readonly Column[] {
  let residual = residuals.get(x);
  if (!residual) {
    const { list } = compiler.forms(x);
    const isSimple = list.every(
      (form) => form.constant === 0 && scalarCount(form) === 1 && form.matrices.length === 0,
    );
    if (isSimple && !x.hasParameters) return list.map(({ scalars }) => scalars[0]);
    residual = copyOf(x);
    residuals.set(x, residual);
  }
  const name = compiler.label("residual");
  const start = compiler.declare(residual.unknowns, name, { auxiliary: true });
  compiler.postpone(residual.equation, name);
  return Array.from({ length: x.size }, (_, k) => [start + k, 1]);
}
