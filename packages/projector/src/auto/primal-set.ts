import { addScaled, clipToCone, combine, type Monitor, norm, withArena } from "@sdproj/ipm";
import type { Arena } from "@sdproj/linalg";
import { type Aim, type Answer, countedNorm, distance, flatten } from "../aim.js";
import type { Face } from "../face/face.js";
import { FaceMap, type Mixing } from "../face/face-map.js";
import { imagesOnFace } from "../face/row-images.js";
import { RowSpace } from "../face/row-space.js";
import type { Rows } from "../face/rows.js";
import { spannedFace } from "../face/spanned-face.js";
import { follow } from "../follow/follow.js";
import { NtSystem } from "../follow/nt-system.js";
import { newIterate, type Path } from "../follow/path.js";
import { settle } from "../follow/settle.js";
import { centredPartner, innerSettings, ON_BOUNDARY, SETTLED } from "./inner-path.js";
import { primalDefect } from "./normal-cone.js";
import type { Optimum } from "./optimum.js";
import { type SideSet, type Slice, sliceOf } from "./side-set.js";

/** The optimal X: {V Z V' : Z psd, A(V Z V') = b}, with the rows combined into an orthonormal set on the face. */
export class PrimalSet implements SideSet {
  readonly rank: number;
  readonly slice: Slice;
  readonly error: number;
  private readonly face: Face;
  private readonly mixing: Mixing | undefined;
  /** A Z in the set's relative interior, and a bound on its distance from the true set. */
  private readonly centre: Float64Array;
  private readonly offset: number;

  constructor(
    private readonly rows: Rows,
    optimum: Optimum,
    private readonly arena: Arena,
  ) {
    const { backend } = rows.space;
    const { point, change, ranges } = optimum;
    const { span, angle } = ranges.primal;
    const face = spannedFace(rows.space, span, arena);
    this.face = face;
    this.rank = face.inner.order;
    [this.slice, this.mixing] = withArena(backend, (scratch) => {
      const rowSpace = new RowSpace(
        imagesOnFace(rows, face.within(scratch)),
        rows.unit,
        angle,
        backend,
        scratch,
      );
      const slice = sliceOf(face.dimension - rowSpace.rank, rowSpace, angle, optimum);
      return [slice, slice.dimension > 0 ? rowSpace.rangeBasis(arena) : undefined];
    });

    const [X, drift] = [flatten(point.X), flatten(change.X)];
    this.centre = face.restrict(face.inner.zeros(), X);
    clipToCone(face.inner, this.centre);
    addScaled(X, -1, this.face.widened(this.centre));
    if (this.mixing) {
      // A drift within the set is no error.
      withArena(backend, (scratch) => {
        const map = new FaceMap(rows, face.within(scratch), this.mixing);
        const along = face.restrict(map.space.zeros(), drift);
        meetRows(map, along, new Float64Array(map.rows));
        addScaled(drift, -1, this.face.widened(along));
      });
    }
    this.offset = norm(X) + norm(drift);
    this.error = this.offset / (1 + norm(this.centre)) + this.slice.tilt + this.slice.doubt;
  }

  async project(aim: Aim, monitor: Monitor): Promise<Answer> {
    if (!this.mixing) return { value: this.face.widened(this.centre), error: this.offset };
    const arena = this.face.outer.backend.arena();
    try {
      const face = this.face.within(arena);
      const inner = {
        target: face.restrict(face.inner.zeros(), aim.target),
        weight: face.restrictWeights(aim.weight),
      };
      const map = new FaceMap(this.rows, face, this.mixing);
      const { value: Z, error } = await projectInside(map, this.centre, inner, monitor);
      const value = this.face.widened(Z);
      const reach = countedNorm(inner, Z, this.centre) + countedNorm(aim, value, aim.target);
      return { value, error: error + this.offset + this.slice.tilt * reach };
    } finally {
      arena.release();
    }
  }

  release(): void {
    this.arena.release();
  }
}

/** Moves Z to the nearest point with A(Z) = b. The rows are only nearly orthonormal, so it takes a few rounds. */
function meetRows(map: FaceMap, Z: Float64Array, b: Float64Array): number {
  const [residual, step] = [new Float64Array(map.rows), new Float64Array(Z.length)];
  for (let round = 0; round < 3; round++) {
    map.apply(residual, Z);
    combine(residual, 1, b, -1, residual);
    map.adjoint(step, residual);
    addScaled(Z, 1, step);
  }
  return norm(step);
}

/** The projection on {Z psd : A(Z) = A(centre)}. */
async function projectInside(
  map: FaceMap,
  centre: Float64Array,
  aim: Aim,
  monitor: Monitor,
): Promise<Answer> {
  const { space } = map;
  const mu = distance(aim, centre) ** 2;
  if (mu === 0) return { value: centre, error: 0 };
  const b = new Float64Array(map.rows);
  map.apply(b, centre);

  if (aim.weight.every((weight) => weight === aim.weight[0])) {
    const affine = aim.target.slice();
    const unmet = meetRows(map, affine, b);
    const value = affine.slice();
    clipToCone(space, value);
    const error = unmet + countedNorm(aim, value, affine);
    if (error <= ON_BOUNDARY * norm(value)) return { value, error };
  }

  const unsolved = { value: centre, error: 2 * countedNorm(aim, centre, aim.target) };
  const path: Path = { map, C: space.zeros(), b, primal: { ...aim, power: 0 } };
  const start = newIterate(map);
  start.X.set(centre);
  if (!centredPartner(space, start.S, start.X, mu)) return unsolved;
  const answer = await settle(
    follow(path, new NtSystem(map), start, monitor, innerSettings("project X", mu)),
    ({ limit, change }) => {
      const value = limit.X.slice();
      clipToCone(space, value);
      if ((globalThis as any).DBG)
        console.log("inner", countedNorm(aim, change.X), primalDefect(map, b, aim, value, limit.y));
      return { value, error: countedNorm(aim, change.X) + primalDefect(map, b, aim, value, limit.y) };
    },
    ({ value, error }) => error <= SETTLED * countedNorm(aim, value),
  );
  return answer && answer.error < unsolved.error ? answer : unsolved;
}
