import { addScaled, clipToCone, combine, HkmSystem, type Monitor, norm, withArena } from "@sdproj/ipm";
import type { Arena, Backend } from "@sdproj/linalg";
import { type Aim, type Answer, countedNorm, distance, flatten, weightRange } from "../aim.js";
import type { Face } from "../face/face.js";
import { FaceMap, type Mixing } from "../face/face-map.js";
import { orthonormalize } from "../face/orthonormalize.js";
import { imagesOffFace } from "../face/row-images.js";
import { RowSpace } from "../face/row-space.js";
import type { Rows } from "../face/rows.js";
import { spannedFace } from "../face/spanned-face.js";
import { follow } from "../follow/follow.js";
import { NtSystem } from "../follow/nt-system.js";
import { newIterate, type Path } from "../follow/path.js";
import { settle } from "../follow/settle.js";
import { centredPartner, innerSettings, ON_BOUNDARY, SETTLED } from "./inner-path.js";
import { dualDefect } from "./normal-cone.js";
import type { Optimum } from "./optimum.js";
import { type SideSet, type Slice, sliceOf } from "./side-set.js";

/** Up to this many operations an iteration, the more accurate Newton system costs nothing worth saving. */
const CHEAP = 2e8;
/** A direction's weight below this share of the largest is rounding. */
const NO_WEIGHT = 1e-14;
/** How many times its own size a y with no weight may move before the ridge holds it back. */
const LEEWAY = 1e4;

/** The optimal y: {centre + N u : T - W' A*(N u) W psd}, where the orthonormal N keeps S on the face. */
export class DualSet implements SideSet {
  readonly rank: number;
  readonly slice: Slice;
  readonly error: number;
  private readonly face: Face;
  private readonly directions: Mixing;
  /** A y in the set's relative interior, its slack T on the face, and a bound on its distance from the true set. */
  private readonly centre: Float64Array;
  private readonly slack: Float64Array;
  private readonly offset: number;

  constructor(
    private readonly rows: Rows,
    optimum: Optimum,
    private readonly arena: Arena,
  ) {
    const { backend } = rows.space;
    const { point, change, ranges } = optimum;
    const { span, angle } = ranges.dual;
    const m = rows.map.rows;
    const face = spannedFace(rows.space, span, arena);
    this.face = face;
    this.rank = face.inner.order;
    [this.slice, this.directions] = withArena(backend, (scratch) => {
      const images = imagesOffFace(rows, face.within(scratch).projector(), scratch);
      const rowSpace = new RowSpace(images, rows.unit, angle, backend, scratch);
      return [sliceOf(m - rowSpace.rank, rowSpace, angle, optimum), rowSpace.nullBasis(arena)];
    });
    const { count, columns } = this.directions;
    orthonormalize(backend, m, count, columns);

    this.centre = point.y;
    this.slack = face.restrict(face.inner.zeros(), flatten(point.S));
    // A drift within the set is no error.
    const [drift, along] = [change.y.slice(), new Float64Array(count)];
    backend.gemm("T", "N", count, 1, m, 1, columns, drift, 0, along);
    backend.gemm("N", "N", m, 1, count, -1, columns, along, 1, drift);
    this.offset = norm(drift);
    this.error = this.offset / (1 + norm(this.centre)) + this.slice.tilt + this.slice.doubt;
  }

  async project(aim: Aim, monitor: Monitor): Promise<Answer> {
    const value = this.centre.slice();
    if (this.slice.dimension === 0) return { value, error: this.offset };
    const { backend } = this.face.outer;
    const arena = backend.arena();
    try {
      const { axes, inner } = principalAxes(this.directions, this.centre, aim, backend, arena);
      const map = new FaceMap(this.rows, this.face.within(arena), axes);
      const { value: u, error } = await projectInside(map, this.slack, inner, norm(this.centre), monitor);
      backend.gemm("N", "N", value.length, 1, axes.count, 1, axes.columns, u, 1, value);
      const reach = norm(u) + countedNorm(aim, value, aim.target);
      return { value, error: error + this.offset + this.slice.tilt * reach };
    } finally {
      arena.release();
    }
  }

  release(): void {
    this.arena.release();
  }
}

/** Turns N so that the weighted distance from centre + N u is a weighted distance in u, plus a constant. */
function principalAxes(
  { count: k, columns: N }: Mixing,
  centre: Float64Array,
  aim: Aim,
  backend: Backend,
  arena: Arena,
): { axes: Mixing; inner: Aim } {
  const m = centre.length;
  const [H, weight, target] = [arena.doubles(k * k), arena.doubles(k), arena.doubles(k)];
  const columns = arena.doubles(m * k);
  for (let at = 0; at < m * k; at++) columns[at] = Math.sqrt(aim.weight[at % m]) * N[at];
  backend.syrk("T", k, m, 1, columns, 0, H);
  backend.eigen(k, H, weight, true);
  backend.gemm("N", "N", m, k, k, 1, N, H, 0, columns);
  const pull = centre.map((value, i) => aim.weight[i] * (aim.target[i] - value));
  backend.gemm("T", "N", k, 1, m, 1, columns, pull, 0, target);
  const negligible = NO_WEIGHT * Math.max(weight[k - 1], weightRange(aim).least);
  for (let j = 0; j < k; j++) {
    if (weight[j] > negligible) target[j] /= weight[j];
    else weight[j] = target[j] = 0;
  }
  return { axes: { count: k, columns }, inner: { target, weight } };
}

/** The projection on {u : T - A*(u) psd}. `size` is that of the y which u is added to. */
async function projectInside(
  map: FaceMap,
  T: Float64Array,
  aim: Aim,
  size: number,
  monitor: Monitor,
): Promise<Answer> {
  const { space } = map;
  const origin = new Float64Array(map.rows);
  const mu = distance(aim, origin) ** 2;
  const reach = norm(aim.target);
  if (mu === 0 || space.order === 0) return { value: aim.target, error: 0 };

  const slack = space.zeros();
  map.adjoint(slack, aim.target);
  combine(slack, 1, T, -1, slack);
  const clipped = slack.slice();
  clipToCone(space, clipped);
  addScaled(clipped, -1, slack);
  const outside = norm(clipped) / norm(T);
  if (outside <= ON_BOUNDARY) return { value: aim.target, error: outside * reach };

  const unsolved = { value: origin, error: 2 * reach };
  const path: Path = { map, C: T, b: origin, dual: { ...aim, power: 0 } };
  const start = newIterate(map);
  start.S.set(T);
  if (!centredPartner(space, start.X, T, mu)) return unsolved;
  const system = map.denseCost <= CHEAP ? new NtSystem(map) : new HkmSystem(map, { precise: true });
  const settings = { ...innerSettings("project y", mu), ridge: (LEEWAY * (size + reach)) ** -2 };
  const answer = await settle(
    follow(path, system, start, monitor, settings),
    ({ limit, change }) => {
      const balance = norm(T) / Math.max(norm(limit.X), mu / norm(T));
      const error = countedNorm(aim, change.y) + dualDefect(map, T, aim, limit.y, limit.X, balance);
      return { value: limit.y.slice(), error };
    },
    ({ value, error }) => error <= SETTLED * (size + norm(value)),
  );
  return answer && answer.error < unsolved.error ? answer : unsolved;
}
