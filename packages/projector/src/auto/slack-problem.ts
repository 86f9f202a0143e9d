import { addScaled, dot } from "@sdproj/ipm";
import type { Arena } from "@sdproj/linalg";
import { type BlockMatrix, createProblem, type Point, type Problem } from "@sdproj/model";
import { flatten } from "../aim.js";
import { Face } from "../face/face.js";
import { imagesOnFace } from "../face/row-images.js";
import { RowSpace } from "../face/row-space.js";
import type { Rows } from "../face/rows.js";
import { spannedFace } from "../face/spanned-face.js";
import { complement, type Optimum, SENSITIVITY } from "./optimum.js";
import { liftRange } from "./ranges.js";

/** The problem is dense, with up to this many variables and as many rows. */
const LARGEST_FACE = 300;
/** Squared sines of the angles between the face and the span of the rows: rounding up to the first, real from the second. */
const ZERO_ANGLE = 1e-13;
const CLEAR_ANGLE = 1e-8;

/** The feasibility problem {Z psd : C - W Z W' = A*(y) for some y}, where W spans the null space of the optimal X. */
export interface SlackProblem {
  readonly problem: Problem;
  restore(Z: BlockMatrix): Point;
  lift(optimum: Optimum): Optimum;
}

/** Undefined where the face is too large, or the equations are unclear. */
export function slackProblem(rows: Rows, outer: Optimum, arena: Arena): SlackProblem | undefined {
  const { space, map, C } = rows;
  const { backend } = space;
  const { primal } = outer.ranges;
  const orthogonal = spannedFace(space, primal.span, arena).projector();
  const face = spannedFace(space, complement(space.blocks, space.unpack(orthogonal)), arena);
  const d = face.dimension;
  if (d === 0 || d > LARGEST_FACE) return undefined;

  const rowSpace = new RowSpace(
    imagesOnFace(rows, Face.whole(space, arena)),
    rows.unit,
    { worst: 0 },
    backend,
    arena,
  );
  const multipliers = (M: Float64Array): Float64Array => {
    const y = new Float64Array(map.rows);
    rowSpace.reduce(y, M);
    return y;
  };
  const basis = symmetricBasis(face);
  /** The coordinates on the face of the part of M that is orthogonal to every row. */
  const beyondRows = (M: Float64Array): Float64Array => {
    const rest = new Float64Array(M.length);
    map.adjoint(rest, multipliers(M));
    space.combine(rest, 1, M, -1, rest);
    const Z = face.restrict(new Float64Array(face.inner.length), rest);
    return Float64Array.from(basis, (E) => dot(E, Z));
  };
  const gram = flatten(basis.map((E) => beyondRows(face.embedded(E))));
  const values = new Float64Array(d);
  if (!backend.eigen(d, gram, values, true)) return undefined;
  if (values.some((value) => value > ZERO_ANGLE && value < CLEAR_ANGLE)) return undefined;

  const rhs = beyondRows(C);
  const [A, b]: [Float64Array[], number[]] = [[], []];
  values.forEach((value, k) => {
    if (value <= ZERO_ANGLE) return;
    const [vector, row] = [gram.subarray(k * d, (k + 1) * d), new Float64Array(face.inner.length)];
    for (const [i, E] of basis.entries()) addScaled(row, vector[i], E);
    A.push(row);
    b.push(dot(vector, rhs) / value);
  });

  const embed = (Z: BlockMatrix): BlockMatrix => space.unpack(face.embedded(flatten(Z)));
  const restore = (Z: BlockMatrix): Point => {
    const S = embed(Z);
    return { X: outer.point.X, y: multipliers(flatten(S).map((value, i) => C[i] - value)), S };
  };
  return {
    problem: denseProblem(face, A, b),
    restore,
    lift: ({ point, change, ranges, complementarity, bias }) => ({
      point: restore(point.X),
      change: { X: outer.change.X, y: multipliers(flatten(embed(change.X))) },
      ranges: {
        primal,
        dual: { ...liftRange(ranges.primal, embed), angle: ranges.primal.angle + primal.angle },
      },
      complementarity: Math.max(complementarity, outer.complementarity),
      bias: bias + outer.bias + SENSITIVITY * primal.angle,
    }),
  };
}

/** An orthonormal basis of the face's symmetric matrices. */
function symmetricBasis({ inner }: Face): Float64Array[] {
  const basis: Float64Array[] = [];
  inner.blocks.forEach(({ kind, size: n }, index) => {
    for (let j = 0; j < n; j++) {
      for (let i = kind === "psd" ? 0 : j; i <= j; i++) {
        const E = new Float64Array(inner.length);
        const block = inner.block(E, index);
        if (kind === "diagonal") block[j] = 1;
        else block[i + j * n] = block[j + i * n] = i === j ? 1 : Math.SQRT1_2;
        basis.push(E);
      }
    }
  });
  return basis;
}

function denseProblem({ inner }: Face, A: Float64Array[], b: number[]): Problem {
  const toBlocks = (row: Float64Array) =>
    inner.blocks.map(({ kind, size: n }, index) => {
      const block = [...inner.block(row, index)];
      return kind === "diagonal"
        ? block
        : Array.from({ length: n }, (_, i) => block.slice(i * n, (i + 1) * n));
    });
  return createProblem({ blocks: inner.blocks, A: A.map(toBlocks), b });
}
