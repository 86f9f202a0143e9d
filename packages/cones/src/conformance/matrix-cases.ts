import { agree, type ConformanceCase, demand, dot, type Probe, repeated } from "./probe.js";

/** The matrix that `pattern` and `hessian` describe: the cone's own rows, then the extra ones. */
function assemble({ cone, rows: own, m }: Probe): Float64Array[] {
  const { rows, columns, extraSigns } = cone.pattern;
  const values = new Float64Array(rows.length).fill(Number.NaN);
  cone.hessian(values);
  const order = own.length + extraSigns.length;
  const M = Array.from({ length: order }, () => new Float64Array(order));
  const place = (row: number): number => (row < m ? own.indexOf(row) : own.length + row - m);
  const seen = new Set<number>();
  values.forEach((value, at) => {
    const [i, j] = [place(rows[at]), place(columns[at])].sort((a, b) => a - b);
    demand(i >= 0 && j < order, "the pattern has a row without a diagonal entry or a sign");
    demand(!seen.has(i * order + j), "the pattern lists a position twice");
    seen.add(i * order + j);
    M[i][j] = M[j][i] = value;
  });
  return M;
}

/** Eliminates row k in place, and leaves zeros in its column. */
function eliminate(M: Float64Array[], k: number, sign: number): void {
  demand(sign * M[k][k] > 0, "the matrix is not quasi-definite");
  for (const row of M) {
    if (row === M[k]) continue;
    const share = row[k] / M[k][k];
    for (let j = 0; j < row.length; j++) row[j] -= share * M[k][j];
  }
}

function checkMatrix(probe: Probe, isDefinite: boolean): void {
  const size = probe.rows.length;
  const signs = [...new Array<number>(size).fill(-1), ...probe.cone.pattern.extraSigns];
  const reduced = assemble(probe);
  for (let k = size; k < signs.length; k++) eliminate(reduced, k, signs[k]);
  const v = probe.random();
  const product = v.map((_, i) => -dot(v, reduced[i]));
  agree("hessian times a vector", product, probe.multiply(v));
  if (!isDefinite) return;
  const whole = assemble(probe);
  for (const sign of [-1, 1]) {
    for (let k = 0; k < signs.length; k++) if (signs[k] === sign) eliminate(whole, k, sign);
  }
}

export const matrixCases: readonly ConformanceCase[] = [
  repeated("hessian writes the quasi-definite form of multiply after scale", (probe, draw) => {
    probe.scale(probe.interior("primal"), probe.interior("dual"), 0.7, draw % 2 === 1);
    checkMatrix(probe, probe.cone.degree > 0);
  }),
  repeated("hessian writes the quasi-definite form of multiply after project", (probe) => {
    probe.project(probe.random(), 1e-3);
    checkMatrix(probe, true);
  }),
];
