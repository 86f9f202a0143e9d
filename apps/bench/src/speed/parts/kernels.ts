import { Random } from "@sdproj/fixtures";
import type { Backend } from "@sdproj/linalg";
import { type BackendName, createBackend } from "../../backend.js";
import { atLeast, type PartReport, type Row, type SpeedContext } from "../part.js";
import { median, rounded } from "../statistics.js";

/** `count` matrices of order n in each array: A is positive definite, L its factor, and `work` a copy of A. */
interface Operands {
  readonly n: number;
  readonly count: number;
  readonly A: Float64Array;
  readonly L: Float64Array;
  readonly work: Float64Array;
  readonly values: Float64Array;
}

const KERNELS: Record<string, (backend: Backend, operands: Operands) => unknown> = {
  gemm: (backend, { n, A, L, work, count }) => backend.gemm("N", "N", n, n, n, 1, A, L, 0, work, count),
  syrk: (backend, { n, A, work, count }) => backend.syrk("N", n, n, 1, A, 0, work, count),
  trsm: (backend, { n, L, work, count }) => backend.trsm("left", "N", n, n, L, work, count),
  trmm: (backend, { n, L, work, count }) => backend.trmm("left", "N", n, n, L, work, count),
  cholesky: (backend, { n, work, count }) => backend.cholesky(n, work, count),
  choleskyInverse: (backend, { n, work, count }) => backend.choleskyInverse(n, work, count),
  eigenvalues: (backend, { n, work, values, count }) => backend.eigen(n, work, values, false, count),
  eigenvectors: (backend, { n, work, values, count }) => backend.eigen(n, work, values, true, count),
};

const SHAPES = [
  { name: "1 x 1000", n: 1000, count: 1 },
  { name: "10000 x 8", n: 8, count: 10_000 },
];
/** A call that takes longer, in milliseconds, has no need of warming up or repeating. */
const SLOW = 500;

/** Each dense kernel on each backend, with the TypeScript one as the yardstick. */
export async function kernels({ backends, threads, repeats, select }: SpeedContext): Promise<PartReport> {
  const rows = new Map<string, Row>();
  for (const name of new Set<BackendName>(["js", ...backends])) {
    const backend = await createBackend(name, threads);
    for (const { name: shape, n, count } of SHAPES) {
      const arena = backend.arena();
      const [A, L, work] = [0, 1, 2].map(() => arena.doubles(n * n * count));
      const operands = { n, count, A, L, work, values: arena.doubles(n * count) };
      A.set(new Random(1).normals(A.length));
      backend.symmetrize(n, A, count);
      for (let column = 0; column < n * count; column++) A[column * n + (column % n)] += 4 * Math.sqrt(n) + 4;
      L.set(A);
      if (!backend.cholesky(n, L, count)) throw new Error("the test matrix is not positive definite");
      for (const kernel of select(Object.keys(KERNELS))) {
        const time = (): number => {
          work.set(A);
          const start = performance.now();
          KERNELS[kernel](backend, operands);
          return performance.now() - start;
        };
        const first = time();
        const milliseconds = first > SLOW ? first : median(Array.from({ length: repeats }, time));
        const key = `${kernel} ${shape}`;
        rows.set(key, { kernel, "blocks x order": shape, ...rows.get(key), [name]: rounded(milliseconds) });
      }
      arena.release();
    }
    backend.dispose();
  }
  const product = rows.get(`gemm ${SHAPES[0].name}`);
  return {
    tables: { Milliseconds: [...rows.values()] },
    goals: product?.wasm
      ? [atLeast(3, "the large product's speed on wasm over js", Number(product.js) / Number(product.wasm))]
      : [],
  };
}
