import {
  type BlockMatrix,
  type ConeSpec,
  type ConicProblem,
  type ConicResult,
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

  restore({ x, s, z, status }: ConicResult): Point & Pick<ConicResult, "status"> {
    return { status, X: this.toBlocks(z), y: x, S: this.toBlocks(s) };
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

  private toBlocks(v: Float64Array): BlockMatrix {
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
