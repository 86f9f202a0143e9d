import { addScaled, combine, type Monitor, norm, withArena } from "@sdproj/ipm";
import type { Arena, Backend } from "@sdproj/linalg";
import { type Aim, type Answer, countedNorm, flatten, weightRange } from "../aim.js";
import type { Face } from "../face/face.js";
import { FaceMap, type Mixing } from "../face/face-map.js";
import { orthonormalize } from "../face/orthonormalize.js";
import { imagesOffFace } from "../face/row-images.js";
import { RowSpace } from "../face/row-space.js";
import type { Rows } from "../face/rows.js";
import { spannedFace } from "../face/spanned-face.js";
import { projectOnDualSlice } from "./dual-step.js";
import { nearnessOf } from "./inner-path.js";
import type { Optimum } from "./optimum.js";
import { rangeError } from "./range-error.js";
import { errorAt, type Shape, type SideSet, shapeOf } from "./side-set.js";

/** A direction's weight below this share of the largest is rounding. */
const NO_WEIGHT = 1e-14;

/** The optimal y: {anchor + N u : W' (C - A*(anchor + N u)) W psd}, where the orthonormal N keeps S on the face. */
export class DualSet implements SideSet {
  readonly shape: Shape;
  private readonly face: Face;
  private readonly directions: Mixing;
  /** A y in the set's relative interior. An unbounded set's can be very large. */
  private readonly centre: Float64Array;
  /** The centre's slack on the face. Missing when the set is one point. */
  private readonly slack: Float64Array | undefined;
  /** About the least-norm y that keeps S on the face. */
  private readonly anchor: Float64Array;

  constructor(
    private readonly rows: Rows,
    optimum: Optimum,
    private readonly arena: Arena,
  ) {
    const { backend } = rows.space;
    const { point, change, ranges } = optimum;
    const { span } = ranges.dual;
    this.face = spannedFace(rows.space, span, arena);
    const isLinear = rows.space.blocks.every(({ kind }) => kind === "diagonal");
    [this.directions, this.anchor, this.shape] = withArena(backend, (scratch) => {
      const images = imagesOffFace(rows, this.face.within(scratch).projector(), scratch);
      const rowSpace = new RowSpace(images, rows.unit, rangeError(rows, optimum, "dual"), backend, scratch);
      const N = rowSpace.nullBasis(arena);
      orthonormalize(backend, rows.map.rows, N.count, N.columns);
      const anchor = across(N, point.y, backend);
      if (N.count > 0 || isLinear) rowSpace.reduce(anchor, images.removeFace(rows.C.slice()));
      // A drift within the set is no error.
      const offset = norm(across(N, change.y, backend)) / (1 + norm(point.y));
      return [
        N,
        anchor,
        shapeOf("dual", optimum, rowSpace, { dimension: N.count, rank: this.face.inner.order, offset }),
      ];
    });
    // A polyhedron's face is exact, so its equations give a vertex to the last digit.
    this.centre = isLinear && this.shape.dimension === 0 ? this.anchor : point.y;
    this.slack =
      this.shape.dimension > 0 ? this.face.restrict(this.face.inner.zeros(), flatten(point.S)) : undefined;
  }

  async project(aim: Aim, monitor: Monitor): Promise<Answer> {
    const { rows, anchor, shape, slack } = this;
    if (!slack) return { value: this.centre, error: errorAt(shape, aim, this.centre) };
    const { backend } = rows.space;
    const arena = backend.arena();
    try {
      const face = this.face.within(arena);
      const { axes, inner, centre } = principalAxes(
        this.directions,
        anchor,
        this.centre,
        aim,
        backend,
        arena,
      );
      const map = new FaceMap(rows, face, axes);
      const S = arena.doubles(rows.space.length);
      rows.map.adjoint(S, anchor);
      combine(S, 1, rows.C, -1, S);
      // The anchor and the centre each place the set, and each the better for the points near it.
      const [byAnchor, byCentre] = [face.restrict(face.inner.zeros(), S), face.inner.zeros()];
      map.adjoint(byCentre, centre);
      addScaled(byCentre, 1, slack);
      const nearness = nearnessOf(centre, anchor);
      const share = nearness < 1 ? nearness : Math.min(1, shape.offset / shape.angle);
      const dataError = byAnchor.map((value, i) => share * (value - byCentre[i]));
      const T = nearness < 1 ? byAnchor : byCentre;
      const slice = { map, T, dataError, centre, slack, size: countedNorm(aim, anchor) };
      const { value: u, error } = await projectOnDualSlice(slice, inner, monitor);
      const value = map.unmix(u).map((step, k) => anchor[k] + step);
      // The axes are orthonormal without the weights, which magnify their rounding.
      const { least, most } = weightRange(aim);
      const rounding = 4 * Number.EPSILON * Math.sqrt(most / least) * countedNorm(aim, value);
      return { value, error: error + rounding + errorAt(shape, aim, value) };
    } finally {
      arena.release();
    }
  }

  release(): void {
    this.arena.release();
  }
}

/** N' v */
function along({ count, columns }: Mixing, v: Float64Array, backend: Backend): Float64Array {
  const u = new Float64Array(count);
  backend.gemm("T", "N", count, 1, v.length, 1, columns, v, 0, u);
  return u;
}

/** v - N N' v */
function across(N: Mixing, v: Float64Array, backend: Backend): Float64Array {
  const rest = v.slice();
  backend.gemm("N", "N", v.length, 1, N.count, -1, N.columns, along(N, v, backend), 1, rest);
  return rest;
}

/**
 * Turns N so that the weighted distance from anchor + N u is a weighted distance in u, plus a constant.
 * A u with no weight gets the centre's value for its target.
 */
function principalAxes(
  { count: k, columns: N }: Mixing,
  anchor: Float64Array,
  interior: Float64Array,
  aim: Aim,
  backend: Backend,
  arena: Arena,
): { axes: Mixing; inner: Aim; centre: Float64Array } {
  const m = anchor.length;
  const [H, weight, columns] = [arena.doubles(k * k), arena.doubles(k), arena.doubles(m * k)];
  for (let at = 0; at < m * k; at++) columns[at] = Math.sqrt(aim.weight[at % m]) * N[at];
  backend.syrk("T", k, m, 1, columns, 0, H);
  backend.eigen(k, H, weight, true);
  backend.gemm("N", "N", m, k, k, 1, N, H, 0, columns);
  const axes = { count: k, columns };
  const centre = along(
    axes,
    interior.map((value, i) => value - anchor[i]),
    backend,
  );
  const target = along(
    axes,
    anchor.map((value, i) => aim.weight[i] * (aim.target[i] - value)),
    backend,
  );
  const negligible = NO_WEIGHT * Math.max(weight[k - 1], weightRange(aim).least);
  for (let j = 0; j < k; j++) {
    if (weight[j] <= negligible) weight[j] = 0;
    target[j] = weight[j] > 0 ? target[j] / weight[j] : centre[j];
  }
  return { axes, inner: { target, weight }, centre };
}
