import { EntryList } from "../entry-list.js";
import { type Block, type BlockMatrix, blockLength, type Point, type Problem } from "../problem.js";
import { type BasisEntry, coneBasis, needsArrow } from "./cone-basis.js";
import { type Aim, type Cone, coneLength, type Saddle } from "./saddle.js";
import { forTriangle, multiplicity, triangleIndex } from "./shape.js";

/** Where a cone lies in X, with the matrix F_k of each of its coordinates. */
export interface Placement {
  readonly cone: Cone;
  readonly block: number;
  matrix(k: number): BasisEntry[];
}

/**
 * A saddle problem in standard form. Each variable is z_k = <F_k, X>. Each multiplier u_k is y_k, of the row
 * (G z + h)_k = <F_k, Z> with a slack Z in X, so that S holds the sum of u_k F_k.
 */
export class Embedding {
  readonly problem: Problem;
  readonly variables: Placement[];
  readonly slacks: Placement[];
  private readonly blocks: Block[] = [];
  /** The index of the one diagonal block, once there is one. */
  private diagonal = -1;

  constructor(private readonly saddle: Saddle) {
    this.variables = saddle.variables.cones.map((cone) => this.place(cone, true));
    this.slacks = saddle.multipliers.cones.flatMap((cone) =>
      cone.kind === "free" ? [] : this.place(cone, false),
    );
    this.problem = this.assemble();
  }

  /** The variables that X holds. */
  variablesAt(X: BlockMatrix): Float64Array {
    const z = new Float64Array(this.saddle.variables.cost.length);
    for (const placement of this.variables) z.set(this.read(placement, X), placement.cone.start);
    return z;
  }

  /** The multipliers. S is in its cone to rounding and y only to the residual, so S is read where it has them. */
  multipliersAt({ y, S }: Pick<Point, "y" | "S">): Float64Array {
    const u = Float64Array.from(y);
    for (const { cone, block, matrix } of this.slacks) {
      if (cone.kind !== "psd" && cone.kind !== "nonnegative") continue;
      for (let k = 0; k < coneLength(cone); k++) {
        const [[i, j]] = matrix(k);
        u[cone.start + k] = S[block][this.at(block, i, j)];
      }
    }
    return u;
  }

  /** <F_k, M> for each coordinate of one cone. */
  read({ cone, block, matrix }: Placement, M: BlockMatrix): Float64Array {
    return new Float64Array(coneLength(cone)).map((_, k) =>
      matrix(k).reduce(
        (sum, [i, j, value]) => sum + multiplicity(i, j) * value * M[block][this.at(block, i, j)],
        0,
      ),
    );
  }

  /** The target and the weights on X whose distance is that of the variables. Slacks get no weight. */
  primalGoal(aim: Aim): { target: BlockMatrix; weights: (number | Float64Array)[] } {
    const target = this.blocks.map((block) => new Float64Array(blockLength(block)));
    const weights = this.blocks.map(({ kind, size }): number | Float64Array =>
      kind === "psd" ? 0 : new Float64Array(size),
    );
    for (const { cone, block, matrix } of this.variables) {
      if (needsArrow(cone)) continue;
      // A small second-order cone's F_k are orthogonal, of squared norm 2. A split x = p - r is aimed at (q, -q):
      // (p - q)^2 + (r + q)^2 = (x - q)^2 + 2 p r + q^2, and the nearest point has p r = 0.
      const stretch = (cone.kind === "second_order" || cone.kind === "rotated") && cone.size > 1 ? 2 : 1;
      const weight = stretch * aim.weight[cone.start];
      const entryWeights = weights[block];
      if (typeof entryWeights === "number") weights[block] = weight;
      for (let k = 0; k < coneLength(cone); k++) {
        if (cone.kind === "psd" && aim.target[cone.start + k] === 0) continue;
        for (const [i, j, value] of matrix(k)) {
          const share = ((cone.kind === "psd" ? 1 : value) * aim.target[cone.start + k]) / stretch;
          target[block][this.at(block, i, j)] += share;
          if (i !== j) target[block][this.at(block, j, i)] += share;
          if (typeof entryWeights !== "number") entryWeights[i] = weight;
        }
      }
    }
    return { target, weights };
  }

  /** The target and the weights on y whose distance is that of the multipliers. */
  dualGoal(aim: Aim): { target: Float64Array; weights: Float64Array } {
    const [target, weights] = [0, 1].map(() => new Float64Array(this.problem.b.length));
    target.set(aim.target);
    weights.set(aim.weight);
    for (const { kind, size, start } of this.saddle.multipliers.cones) {
      if (kind !== "psd") continue;
      forTriangle(size, (i, j, index) => {
        weights[start + index] *= multiplicity(i, j);
      });
    }
    return { target, weights };
  }

  private at(block: number, i: number, j: number): number {
    const { kind, size } = this.blocks[block];
    return kind === "psd" ? i * size + j : i;
  }

  private place(cone: Cone, isVariable: boolean): Placement {
    const { order, isDiagonal, matrix } = coneBasis(cone);
    const { blocks } = this;
    let first = 0;
    if (!isDiagonal) blocks.push({ kind: "psd", size: order });
    else {
      if (this.diagonal < 0) this.diagonal = blocks.push({ kind: "diagonal", size: 0 }) - 1;
      first = blocks[this.diagonal].size;
      blocks[this.diagonal] = { kind: "diagonal", size: first + order };
    }
    // A matrix variable's coordinate is one entry of X, where <F_k, X> would count it twice.
    const isEntry = isVariable && cone.kind === "psd";
    return {
      cone,
      block: isDiagonal ? this.diagonal : blocks.length - 1,
      matrix: (k) =>
        matrix(k).map(([i, j, value]) => [
          first + i,
          first + j,
          isEntry ? value / multiplicity(i, j) : value,
        ]),
    };
  }

  private assemble(): Problem {
    const { variables, multipliers, G } = this.saddle;
    const owners = new Int32Array(variables.cost.length);
    for (const [index, cone] of variables.cones.entries())
      owners.fill(index, cone.start, cone.start + coneLength(cone));
    const objective = new MatrixSum();
    const rows = Array.from(multipliers.cost, () => new MatrixSum());
    for (let k = 0; k < owners.length; k++)
      if (variables.cost[k] !== 0) objective.add(this.variables[owners[k]], k, variables.cost[k]);
    for (const [e, k] of G.variable.entries())
      rows[G.multiplier[e]].add(this.variables[owners[k]], k, G.value[e]);
    for (const slack of this.slacks) {
      const { start } = slack.cone;
      for (let k = start; k < start + coneLength(slack.cone); k++) rows[k].add(slack, k, -1);
    }

    const [C, A] = [new EntryList(), new EntryList()];
    objective.appendTo(C, 0);
    for (const [k, row] of rows.entries()) row.appendTo(A, k);
    if (this.blocks.length === 0) {
      // A problem needs a block. This one is 0 at the optimum, so it changes nothing.
      this.blocks.push({ kind: "diagonal", size: 1 });
      C.add(0, 0, 0, 0, 1);
    }
    const b = Float64Array.from(multipliers.cost, (h) => 0 - h);
    return { blocks: this.blocks, C: C.toMatrix(), A: A.toConstraints(), b };
  }
}

/** A sparse block matrix, summed from multiples of the F_k. */
class MatrixSum {
  private readonly terms: [block: number, position: number, row: number, col: number, value: number][] = [];

  add({ cone, block, matrix }: Placement, coordinate: number, factor: number): void {
    if (factor === 0) return;
    for (const [i, j, value] of matrix(coordinate - cone.start))
      this.terms.push([block, triangleIndex(i, j), i, j, factor * value]);
  }

  appendTo(list: EntryList, constraint: number): void {
    const terms = this.terms.sort((a, b) => a[0] - b[0] || a[1] - b[1]);
    let sum = 0;
    for (const [e, [block, position, i, j, value]] of terms.entries()) {
      sum += value;
      if (terms[e + 1]?.[0] === block && terms[e + 1][1] === position) continue;
      list.add(constraint, block, i, j, sum);
      sum = 0;
    }
  }
}
