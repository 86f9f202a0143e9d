import { addScaled, dot, norm, setScaled } from "@sdproj/ipm";
import type { Arena, Backend } from "@sdproj/linalg";
import type { Mixing } from "./face-map.js";

/** A linear map from combinations u of a problem's rows to matrices. */
export interface RowImages {
  /** An image's length, and the dimension of the space that images lie in. */
  readonly length: number;
  readonly dimension: number;
  image(out: Float64Array, u: Float64Array): void;
  /** The adjoint, applied to an image. */
  coimage(out: Float64Array, Z: Float64Array): void;
  /** Sets the lower triangle of out to the inner products of the rows' images. */
  gram(out: Float64Array): void;
}

/** How far off the images may be. */
export interface ImageError {
  /** For any combination of unit length. */
  readonly worst: number;
  /** For one combination and its length, which may avoid the directions that are least well known. Dear to work out. */
  along?(u: Float64Array, length: number): number;
}

/** A Gram matrix squares singular values, so those below this drown in its rounding. */
const CLEAR = 1e-5;
/** Images of null combinations come out below this on exact data. */
const ROUNDING = 3e-13;
/** A singular value counts when it is this many times the error in the face. */
const MARGIN = 10;
/** A singular value within this factor of the cut could belong on either side. */
const SEPARATION = 3;
/** Errors that are the same at every extrapolation look steady too, so nothing smaller counts for being steady. */
const STEADY_FROM = 1e-8;
/** The most numbers kept for rows that the Gram matrix could not resolve. */
const IMAGE_BUDGET = 2 ** 24;
/** Null vectors read from the Gram matrix carry an error of rounding over the smallest pivot squared. */
const REFINE_BELOW = 1e-2;

interface NearlyDependentRow {
  readonly row: number;
  /** The combination whose image is `image`, which has unit norm and is orthogonal to all earlier images. */
  readonly combination: Float64Array;
  readonly image: Float64Array;
}

/**
 * The rank of a map known only to within `error`, with rows scaled by `unit`. Pivoted Cholesky of the Gram
 * matrix finds the clearly independent rows. Gram-Schmidt on explicit images then looks for nearly dependent ones.
 */
export class RowSpace {
  /** The smallest pivot that was kept, and the size of what was dropped. */
  smallest = 1;
  noise = 0;
  /** Whether the rank is certain: every row was looked at, and none lay near the cut. */
  decided: boolean;
  private readonly m: number;
  private readonly clear: number;
  private readonly pivots: Int32Array;
  /** The pivoted factor's first `clear` rows, and the others. */
  private readonly top: Float64Array;
  private readonly bottom: Float64Array;
  private readonly nearlyDependent: NearlyDependentRow[] = [];
  private readonly Z: Float64Array;

  constructor(
    private readonly images: RowImages,
    private readonly unit: Float64Array,
    private readonly error: ImageError,
    private readonly backend: Backend,
    private readonly arena: Arena,
  ) {
    const m = unit.length;
    const cut = MARGIN * Math.max(error.worst, ROUNDING);
    const gram = arena.doubles(m * m);
    images.gram(gram);
    for (let j = 0; j < m; j++) for (let i = j; i < m; i++) gram[i + j * m] *= unit[i] * unit[j];
    this.m = m;
    this.pivots = arena.integers(m);
    const r = Math.min(
      images.dimension,
      backend.pivotedCholesky(m, gram, this.pivots, Math.max(CLEAR, cut) ** 2),
    );
    this.clear = r;
    this.bottom = arena.doubles((m - r) * r);
    for (let j = 0; j < r; j++) {
      this.smallest = Math.min(this.smallest, gram[j * (m + 1)]);
      this.bottom.set(gram.subarray(j * m + r, (j + 1) * m), j * (m - r));
      gram.copyWithin(j * r, j * m, j * m + r);
    }
    this.top = gram;
    this.decided = this.smallest > SEPARATION * cut;
    this.Z = arena.doubles(images.length);
    while (this.rank < Math.min(m, images.dimension) && this.findNearlyDependentRow(cut));
    this.decided &&= this.noise < cut / SEPARATION;
  }

  get rank(): number {
    return this.clear + this.nearlyDependent.length;
  }

  /** Combinations of the unscaled rows whose images are an orthonormal basis of the range. */
  rangeBasis(arena: Arena): Mixing {
    const { m, clear: r, pivots, unit } = this;
    const inverse = arena.doubles(r * r);
    for (let i = 0; i < r; i++) inverse[i * (r + 1)] = 1;
    this.backend.trsm("left", "T", r, r, this.top, inverse);
    const columns = arena.doubles(m * this.rank);
    for (let j = 0; j < r; j++) {
      for (let i = 0; i <= j; i++) columns[pivots[i] + j * m] = unit[pivots[i]] * inverse[i + j * r];
    }
    this.nearlyDependent.forEach(({ combination }, j) => {
      columns.set(combination, (r + j) * m);
    });
    return { count: this.rank, columns };
  }

  /** Single rows whose images span the range, which are cheaper to work with. Missing where they are nearly dependent. */
  spanningRows(arena: Arena): Mixing | undefined {
    if (this.smallest < REFINE_BELOW) return undefined;
    const { m, rank } = this;
    const picks = [...this.pivots.subarray(0, rank)].sort((a, b) => a - b);
    const columns = arena.doubles(m * rank);
    picks.forEach((row, j) => {
      columns[row + j * m] = this.unit[row];
    });
    return { count: rank, columns, picks };
  }

  /** A basis of the combinations of the unscaled rows whose image is zero. */
  nullBasis(arena: Arena): Mixing {
    const { m, clear: r, pivots, unit } = this;
    const shares = arena.doubles((m - r) * r);
    shares.set(this.bottom);
    this.backend.trsm("right", "N", m - r, r, this.top, shares);
    const count = m - this.rank;
    const columns = arena.doubles(m * count);
    for (let j = r, at = 0; j < m; j++) {
      if (this.nearlyDependent.some(({ row }) => row === pivots[j])) continue;
      const u = columns.subarray(at, at + m);
      at += m;
      u[pivots[j]] = unit[pivots[j]];
      for (let i = 0; i < r; i++) u[pivots[i]] = -unit[pivots[i]] * shares[j - r + i * (m - r)];
      if (this.smallest < REFINE_BELOW) this.reduce(u);
    }
    return { count, columns };
  }

  /** Changes u on the independent rows so that image(u) - offset is least, and returns the norm of that. */
  reduce(u: Float64Array, offset?: Float64Array): number {
    const { images, Z, pivots, unit, clear: r } = this;
    const [products, shares] = [new Float64Array(this.m), new Float64Array(r)];
    // The second round takes out the Gram matrix's rounding, and the third what nearly dependent rows put back.
    for (let round = 0; ; round++) {
      images.image(Z, u);
      if (offset) addScaled(Z, -1, offset);
      for (const { combination, image } of round > 0 ? this.nearlyDependent : []) {
        const share = dot(image, Z);
        addScaled(Z, -share, image);
        addScaled(u, -share, combination);
      }
      if (round === (this.smallest < REFINE_BELOW ? 3 : 2)) return norm(Z);
      images.coimage(products, Z);
      for (let i = 0; i < r; i++) shares[i] = unit[pivots[i]] * products[pivots[i]];
      this.backend.trsm("left", "N", r, 1, this.top, shares);
      this.backend.trsm("left", "T", r, 1, this.top, shares);
      for (let i = 0; i < r; i++) u[pivots[i]] -= unit[pivots[i]] * shares[i];
    }
  }

  /** Probes the remaining rows together, and keeps the one that stands out if its own part exceeds `cut`. */
  private findNearlyDependentRow(cut: number): boolean {
    const { m, unit, Z } = this;
    const rest = [...this.pivots.subarray(this.clear)].filter(
      (k) => !this.nearlyDependent.some(({ row }) => row === k),
    );
    const u = new Float64Array(m);
    // Fixed, so that runs repeat, and irregular, so that no structure in the rows cancels it.
    for (const k of rest) u[k] = unit[k] * Math.sin((k + 1) * (k + 2 + this.rank));
    this.reduce(u);
    this.images.coimage(u, Z);
    const row = rest.reduce((best, k) =>
      Math.abs(u[k] * unit[k]) > Math.abs(u[best] * unit[best]) ? k : best,
    );
    u.fill(0)[row] = unit[row];
    const size = this.reduce(u);
    const length = norm(u.map((value, k) => value / unit[k]));
    const isCertain = size > SEPARATION * cut * length || this.isSteady(u, size, length);
    if (!(isCertain || size > cut * length)) {
      this.noise = size / length;
      return false;
    }
    this.decided &&= isCertain;
    if ((this.nearlyDependent.length + 1) * Z.length > IMAGE_BUDGET) {
      this.decided = false;
      return false;
    }
    const image = this.arena.doubles(Z.length);
    setScaled(image, 1 / size, Z);
    setScaled(u, 1 / size, u);
    this.nearlyDependent.push({ row, combination: u, image });
    this.smallest = Math.min(this.smallest, size / length);
    return true;
  }

  /** Whether an image that the worst error could explain stands well clear of the error in its own direction. */
  private isSteady(u: Float64Array, size: number, length: number): boolean {
    const { along } = this.error;
    return (
      size > STEADY_FROM * length && along !== undefined && size > SEPARATION * MARGIN * along(u, length)
    );
  }
}
