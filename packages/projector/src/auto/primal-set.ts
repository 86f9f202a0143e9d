import { addScaled, clipToCone, combine, type Monitor, norm, withArena } from "@sdproj/ipm";
import type { Arena } from "@sdproj/linalg";
import { type Aim, type Answer, flatten } from "../aim.js";
import type { Face } from "../face/face.js";
import { FaceMap, type Mixing } from "../face/face-map.js";
import { imagesOnFace } from "../face/row-images.js";
import { RowSpace } from "../face/row-space.js";
import type { Rows } from "../face/rows.js";
import { spannedFace } from "../face/spanned-face.js";
import { nearnessOf } from "./inner-path.js";
import type { Optimum } from "./optimum.js";
import { meetRows } from "./primal-slice.js";
import { projectOnPrimalSlice } from "./primal-step.js";
import { rangeError } from "./range-error.js";
import { errorAt, type Shape, type SideSet, shapeOf } from "./side-set.js";

/** The optimal X: {V Z V' : Z psd, A(V Z V') = b}, with the rows combined into an orthonormal set on the face. */
export class PrimalSet implements SideSet {
  readonly shape: Shape;
  private readonly face: Face;
  /** Missing when the set is one point. */
  private readonly mixing: Mixing | undefined;
  /** A Z in the set's relative interior. */
  private readonly centre: Float64Array;

  constructor(
    private readonly rows: Rows,
    optimum: Optimum,
    private readonly arena: Arena,
  ) {
    const { backend } = rows.space;
    const { span } = optimum.ranges.primal;
    const [X, drift] = [flatten(optimum.point.X), flatten(optimum.change.X)];
    this.face = spannedFace(rows.space, span, arena);
    this.centre = this.face.restrict(this.face.inner.zeros(), X);
    clipToCone(this.face.inner, this.centre);
    addScaled(X, -1, this.face.embedded(this.centre));
    [this.mixing, this.shape] = withArena(backend, (scratch) => {
      const face = this.face.within(scratch);
      const rowSpace = new RowSpace(
        imagesOnFace(rows, face),
        rows.unit,
        rangeError(rows, optimum, "primal"),
        backend,
        scratch,
      );
      const dimension = face.dimension - rowSpace.rank;
      const mixing = dimension > 0 ? rowSpace.rangeBasis(arena) : undefined;
      if (mixing) {
        // A drift within the set is no error.
        const along = face.restrict(face.inner.zeros(), drift);
        meetRows(new FaceMap(rows, face, mixing), along, new Float64Array(mixing.count));
        addScaled(drift, -1, face.embedded(along));
      }
      const offset = (norm(X) + norm(drift)) / (1 + norm(this.centre));
      return [mixing, shapeOf("primal", optimum, rowSpace, { dimension, rank: face.inner.order, offset })];
    });
  }

  async project(aim: Aim, monitor: Monitor): Promise<Answer> {
    const { value: Z, error } = await this.projectOnFace(aim, monitor);
    const value = this.face.embedded(Z);
    return { value, error: error + errorAt(this.shape, aim, value) };
  }

  support(): Float64Array {
    const { outer, parts } = this.face;
    const support = new Float64Array(outer.length);
    for (const { block, entries } of parts) {
      const own = outer.block(support, block);
      if (entries) for (const entry of entries) own[entry] = 1;
      else own.fill(1);
    }
    return support;
  }

  release(): void {
    this.arena.release();
  }

  private async projectOnFace(aim: Aim, monitor: Monitor): Promise<Answer> {
    const { rows, mixing, centre } = this;
    if (!mixing) return { value: centre, error: 0 };
    const arena = rows.space.backend.arena();
    try {
      const face = this.face.within(arena);
      const map = new FaceMap(rows, face, mixing);
      // The centre of an unbounded set can be far out, so the user's b places the set better than it does.
      const b = new Float64Array(map.rows);
      map.mix(b, rows.problem.b, 1);
      const nearness = nearnessOf(centre, b);
      const dataError = new Float64Array(map.rows);
      map.apply(dataError, centre);
      combine(dataError, nearness, dataError, -nearness, b);
      const inner = {
        target: face.restrict(face.inner.zeros(), aim.target),
        weight: face.restrictWeights(aim.weight),
        unit: aim.unit && face.restrictWeights(aim.unit),
      };
      return await projectOnPrimalSlice({ map, b, dataError, centre }, inner, monitor);
    } finally {
      arena.release();
    }
  }
}
