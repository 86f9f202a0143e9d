import { dot, SchurFactor } from "@sdproj/ipm";
import type { FaceMap } from "../face/face-map.js";
import { RowRotator } from "../face/row-rotator.js";
import type { RowFactor } from "./row-factor.js";

/** Forms B B' one block at a time, from the rows that reach that block, and takes its Cholesky factor. */
export class GramFactor implements RowFactor {
  private readonly rotator: RowRotator;
  private readonly cholesky: SchurFactor;
  private readonly part: Float64Array;
  private readonly unmixed: Float64Array;

  /** About the floating-point operations of one `factor`. */
  static cost({ source, face, rows }: FaceMap): number {
    const assembly = face.parts.map(({ block, rank }) => {
      const columns = face.outer.blocks[block].kind === "psd" ? rank ** 2 / 2 : rank;
      return source.pieces(block).length ** 2 * columns;
    });
    return assembly.reduce((sum, cost) => sum + cost, 3 * rows * source.map.rows ** 2);
  }

  constructor(private readonly map: FaceMap) {
    const { source, face, space } = map;
    this.rotator = new RowRotator(source, face);
    this.cholesky = new SchurFactor(space, map.rows);
    this.part = space.arena.doubles(source.map.rows ** 2);
    this.unmixed = space.arena.doubles(source.map.rows ** 2);
  }

  factor(G: Float64Array, damping: Float64Array, ey?: Float64Array): boolean {
    const { map, part, unmixed } = this;
    const m = map.source.map.rows;
    return this.cholesky.factor((M) => {
      unmixed.fill(0);
      for (const { rows, columns, values } of this.rotator.chunks(G, damping)) {
        const k = rows.length;
        map.space.backend.syrk("N", k, columns, 1, values, 0, part);
        for (let j = 0; j < k; j++)
          for (let i = j; i < k; i++) unmixed[rows[i] + rows[j] * m] += part[i + j * k];
      }
      map.mixBothSides(M, unmixed, part);
      if (ey) for (let k = 0; k < map.rows; k++) M[k * (map.rows + 1)] += ey[k];
    });
  }

  solve(v: Float64Array): number {
    const given = v.slice();
    this.cholesky.solve(v);
    return Math.sqrt(Math.abs(dot(given, v)));
  }
}
