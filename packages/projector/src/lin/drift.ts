import { norm } from "@sdproj/ipm";

/** Points of the path closer than this ratio of mu differ as much by the neighbourhood's width as by their drift. */
const BASELINE = 4;

interface Checkpoint {
  readonly mu: number;
  readonly value: Float64Array;
}

/** Estimates how far X or y has still to go from how far it has come, taking its error to be c mu^rate. */
export class Drift {
  private older: Checkpoint | undefined;
  private newer: Checkpoint | undefined;

  /** Entries of weight zero have no projection to approach, so they are left out. */
  constructor(
    private readonly weight: Float64Array,
    private readonly rate: number,
  ) {}

  /** Takes note of an iterate and returns its relative error, or null while mu has fallen too little to tell. */
  observe(value: Float64Array, mu: number): number | null {
    const counted = value.map((entry, i) => (this.weight[i] > 0 ? entry : 0));
    if (!this.newer || this.newer.mu >= BASELINE * mu) {
      [this.older, this.newer] = [this.newer, { mu, value: counted }];
    }
    const { older } = this;
    if (!older) return null;
    const moved = norm(counted.map((entry, i) => entry - older.value[i]));
    const left = moved / ((older.mu / mu) ** this.rate - 1);
    return left / (1 + Math.max(0, norm(counted) - left));
  }
}
