import { vector } from "@sdproj/kkt";
import { MOST_ORDER, RATIO } from "./tolerances.js";

/** Richardson's extrapolation to t = 0, from values at points t that each are `RATIO` of the one before. */
export class Extrapolation {
  private row: Float64Array[] = [];

  /** Takes the next value. Returns, for each order, the limit and how far it has moved since the value before. */
  add(value: Float64Array): { limit: Float64Array; change: Float64Array }[] {
    const row = [value];
    const limits = this.row.slice(0, MOST_ORDER + 1).map((earlier, order) => {
      const limit = row[order];
      const change = vector.combine(value.slice(), 1, limit, -1, earlier);
      row.push(vector.combine(value.slice(), 1, limit, 1 / (RATIO ** -(order + 1) - 1), change));
      return { limit, change };
    });
    this.row = row;
    return limits;
  }
}
