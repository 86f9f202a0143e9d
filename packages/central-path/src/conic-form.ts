import {
  type BlockMatrix,
  type ConeSpec,
  type ConicPoint,
  type ConicProblem,
  coneRows,
  type Point,
  type Problem,
  type SparseEntries,
  sparse,
} from "@sdproj/model";

/** A problem in standard form as the conic core takes it: x = y, s = svec(S) and z = svec(X). */
export class ConicForm {
  readonly conic: ConicProblem;
  private readonly starts: number[] = [];

  constructor(private readonly problem: Problem) {
    const { blocks, A, C, b } = problem;
    const cones = blocks.map(
      ({ kind, size }): ConeSpec => (kind === "psd" ? { kind, order: size } : { kind: "nonnegative", size }),
    );
    let rows = 0;
    for (const cone of cones) {
      this.starts.push(rows);
      rows += coneRows(cone);
    }
    const [entries, rhs] = [new sparse.Triplets(), new Float64Array(rows)];
    this.forEachEntry(A, (row, value, e) => entries.add(row, A.constraint[e], value));
    this.forEachEntry(C, (row, value) => {
      rhs[row] = value;
    });
    this.conic = { q: b.map((value) => -value), A: entries.toColumns(rows, b.length), b: rhs, cones };
  }

  toPoint({ x, s, z }: ConicPoint): Point {
    return { X: this.toBlocks(z), y: x, S: this.toBlocks(s) };
  }

  /** The upper triangles of a flat block matrix, with this factor off the diagonals. */
  pack(flat: Float64Array, factor: number): Float64Array {
    const out = new Float64Array(this.conic.b.length);
    let [from, to] = [0, 0];
    for (const { kind, size: n } of this.problem.blocks) {
      for (let j = 0; j < n; j++) {
        if (kind === "diagonal") out[to++] = flat[from++];
        else for (let i = 0; i < n; i++, from++) if (i <= j) out[to++] = (i === j ? 1 : factor) * flat[from];
      }
    }
    return out;
  }

  private forEachEntry(
    { block, row, col, value }: SparseEntries,
    visit: (row: number, value: number, entry: number) => void,
  ): void {
    for (let e = 0; e < value.length; e++) {
      const column = this.problem.blocks[block[e]].kind === "psd" ? triangle(col[e]) : 0;
      visit(this.starts[block[e]] + column + row[e], (row[e] === col[e] ? 1 : Math.SQRT2) * value[e], e);
    }
  }

  toBlocks(v: Float64Array): BlockMatrix {
    return this.problem.blocks.map(({ kind, size: n }, index) => {
      const start = this.starts[index];
      if (kind === "diagonal") return v.slice(start, start + n);
      return new Float64Array(n * n).map((_, at) => {
        const [i, j] = [at % n, Math.floor(at / n)];
        return (i === j ? 1 : Math.SQRT1_2) * v[start + triangle(Math.max(i, j)) + Math.min(i, j)];
      });
    });
  }
}

function triangle(n: number): number {
  return (n * (n + 1)) / 2;
}
