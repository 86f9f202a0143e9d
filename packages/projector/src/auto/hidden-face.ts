import { addScaled, combine, dot, type Monitor, norm, smallestEigenvalue, zeroMatrix } from "@sdproj/ipm";
import type { BlockMatrix, Point } from "@sdproj/model";
import { flatten } from "../aim.js";
import type { Face } from "../face/face.js";
import { FaceMap } from "../face/face-map.js";
import { imagesOnFace } from "../face/row-images.js";
import { RowSpace } from "../face/row-space.js";
import { spannedFace } from "../face/spanned-face.js";
import type { Path } from "../follow/path.js";
import { complement, type Optimum, SENSITIVITY } from "./optimum.js";
import { liftRange } from "./ranges.js";
import { EARLY, Search } from "./search.js";
import type { Stage } from "./stage.js";

/** A face is used when it is known to the first angle, and is not worth improving at the second. */
const USABLE = 1e-9;
const EXACT = 1e-13;
/** The multiples of a certificate that are tried grow by this factor, until the errors stop falling or are this small. */
const MULTIPLE_STEP = 3;
const NEGLIGIBLE = 1e-12;
const MOST_MULTIPLES = 32;
/** From this many rows on, making them orthonormal in each Schur matrix would cost more than the rest of an iteration. */
const MANY_ROWS = 200;

/** Multipliers z with b'z = 0 whose -A*(z) is psd on `face` and not zero there, so X lies in its null space. */
interface Cut {
  readonly z: Float64Array;
  readonly face: Face;
}

/** A stage on a face that no single row gives away. Its rows stay sparse behind a FaceMap. */
class HiddenFace implements Stage {
  readonly faceReduced = true;
  readonly path: Path;

  constructor(
    readonly base: Stage,
    readonly cuts: Cut[],
    readonly noise: number,
    private readonly map: FaceMap,
  ) {
    const b = new Float64Array(map.rows);
    map.mix(b, base.path.b, 1);
    this.path = { map, C: map.face.restrict(map.space.zeros(), base.path.C), b };
  }

  get rows(): Stage["rows"] {
    return this.base.rows;
  }

  dense(): FaceMap {
    return this.map;
  }

  lift({ point, change, ranges, complementarity, bias }: Optimum): Optimum {
    const nothing = zeroMatrix(this.rows.space.blocks);
    const { primal, dual } = ranges;
    return this.base.lift({
      point: this.complete(point),
      change: { X: this.embed(change.X), y: this.map.unmix(change.y) },
      ranges: {
        primal: { ...liftRange(primal, (span) => this.embed(span)), angle: primal.angle + this.noise },
        dual: liftRange(dual, () => nothing),
      },
      complementarity,
      bias: bias + SENSITIVITY * this.noise,
    });
  }

  restore(point: Point): Point {
    return this.base.restore(this.complete(point));
  }

  private embed(Z: BlockMatrix): BlockMatrix {
    return embedded(this.map.face, Z);
  }

  /** Off the face S need not be psd. Each cut's multipliers mend that, at the price of magnifying their rounding. */
  private complete(point: Point): Point {
    const { map, C, b } = this.base.path;
    const slackAt = (y: Float64Array): Float64Array => {
      const S = new Float64Array(C.length);
      map.adjoint(S, y);
      combine(S, 1, C, -1, S);
      return S;
    };
    let y = this.map.unmix(point.y);
    const objective = dot(b, y);
    for (const { z, face } of this.cuts.toReversed()) {
      const errorAt = (trial: Float64Array): number => {
        const S = face.restrict(new Float64Array(face.inner.length), slackAt(trial));
        const gap = Math.abs(dot(b, trial) - objective) / (1 + 2 * Math.abs(objective));
        return Math.max(-smallestEigenvalue(face.inner, S), gap, Number.EPSILON * norm(trial));
      };
      let best = { y, error: errorAt(y) };
      for (let power = 0; power < MOST_MULTIPLES && best.error > NEGLIGIBLE; power++) {
        const trial = y.slice();
        addScaled(trial, MULTIPLE_STEP ** power / norm(z), z);
        const error = errorAt(trial);
        if (error < best.error) best = { y: trial, error };
        else if (error > MULTIPLE_STEP * best.error) break;
      }
      y = best.y;
    }
    return { X: this.embed(point.X), y, S: map.space.unpack(slackAt(y)) };
  }
}

/**
 * One step of facial reduction, where there is one to take. With C = 0, the central path ends at a certificate
 * S = -A*(z) of the largest rank, and that is zero exactly when some X is strictly feasible.
 */
export async function findHiddenFace(stage: Stage, monitor: Monitor): Promise<Stage | undefined> {
  const { rows } = stage;
  const { backend, arena } = stage.path.map.space;
  const certificate = await findCertificate(stage, monitor);
  if (!certificate) return undefined;
  const outer = stage.dense();
  const earlier = stage instanceof HiddenFace ? stage : { base: stage, cuts: [] };
  const angle = stage.noise + certificate.ranges.dual.angle;
  const kernel = complement(outer.space.blocks, certificate.ranges.dual.span);
  const face = spannedFace(rows.space, embedded(outer.face, kernel), arena);
  const rowSpace = new RowSpace(imagesOnFace(rows, face), rows.unit, { worst: angle }, backend, arena);
  if (!rowSpace.decided || rowSpace.rank === 0) return undefined;
  const cuts = [...earlier.cuts, { z: outer.unmix(certificate.point.y), face: outer.face }];
  const error = Math.max(angle, rowSpace.noise) / rowSpace.smallest;
  const mixing = (rows.map.rows >= MANY_ROWS && rowSpace.spanningRows(arena)) || rowSpace.rangeBasis(arena);
  return new HiddenFace(earlier.base, cuts, error, new FaceMap(rows, face, mixing));
}

async function findCertificate(stage: Stage, monitor: Monitor): Promise<Optimum | undefined> {
  const path = { ...stage.path, C: stage.path.map.space.zeros() };
  // This path ends so abruptly that the quick Newton system has little of it left after the usual hand-over.
  const handOver = path.map.rows < MANY_ROWS ? undefined : EARLY;
  const search = new Search(
    { path, dense: () => stage.dense(), noise: stage.noise },
    monitor,
    true,
    handOver,
  );
  let best: Optimum | undefined;
  const angleOf = (optimum?: Optimum): number =>
    optimum ? Math.max(optimum.ranges.dual.angle, optimum.complementarity) : Number.POSITIVE_INFINITY;
  for await (const attempt of search.attempts()) {
    if (search.interior.primal) return undefined;
    for await (const optimum of attempt) {
      if (!optimum) continue;
      if (norm(flatten(optimum.ranges.dual.span)) === 0) return undefined;
      if (angleOf(optimum) < angleOf(best)) best = optimum;
      if (angleOf(best) <= EXACT) return best;
    }
    if (angleOf(best) <= SENSITIVITY * EXACT) break;
  }
  return angleOf(best) <= USABLE ? best : undefined;
}

function embedded(face: Face, Z: BlockMatrix): BlockMatrix {
  return face.outer.unpack(face.embedded(flatten(Z)));
}
