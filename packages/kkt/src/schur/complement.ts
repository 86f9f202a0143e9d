import { svec } from "@sdproj/cones";
import type { Arena, Backend, SchurPlan } from "@sdproj/linalg";
import type { SparseColumns } from "@sdproj/model";
import type { BlockOperator } from "./operator.js";
import { groupEntries, sparsePlan } from "./sparse-plan.js";
import { innerProduct, listTerms, quadraticForm, type Term } from "./terms.js";

/** How many operations of a dense product one indexed operation costs. */
const INDEXED = 8;
/** The most entries of scaled terms that are held at once: 256 MB. */
const MOST_HELD = 2 ** 25;

/**
 * Forms M = T' E T, with rows and columns in the order of `terms`. Without weights, E takes V to G V G, and the
 * terms fall into four runs: outer products, dense terms that meet in one Gram matrix, terms that are multiplied by
 * G one by one, and sparse terms. With weights only the middle two ways are open.
 */
export class Complement {
  readonly terms: readonly Term[];
  private readonly n: number;
  private readonly outerEnd: number;
  private readonly denseEnd: number;
  private readonly sparseStart: number;
  private readonly plan: SchurPlan;
  /** Where each index stands in the support of the term at hand. */
  private readonly places: Int32Array;
  private readonly G: Float64Array;
  private readonly work: readonly Float64Array[];

  constructor(
    T: SparseColumns,
    private readonly operator: BlockOperator,
    private readonly backend: Backend,
    arena: Arena,
  ) {
    const { n } = operator;
    const terms = listTerms(n, T);
    const endOfRun = (from: number, holds: (term: Term) => boolean): number => {
      while (from < terms.length && holds(terms[from])) from++;
      return from;
    };
    this.n = n;
    this.terms = terms;
    this.outerEnd = endOfRun(0, (term) => term.outer !== undefined);
    this.denseEnd = endOfRun(this.outerEnd, ({ values }) => INDEXED * values.length > svec.triangle(n));
    const entries = terms.slice(this.denseEnd).reduce((sum, { values }) => sum + values.length, 0);
    const slots = Math.min(entries, svec.triangle(n));
    this.sparseStart = endOfRun(
      this.denseEnd,
      (term) => INDEXED * (groupEntries(term).size * slots - entries) > 2 * n * n * term.support.length,
    );
    this.plan = sparsePlan(n, terms, this.sparseStart);
    this.places = new Int32Array(n);
    this.G = arena.doubles(n * n);
    this.work = [0, 1, 2].map(() => arena.doubles(n * n));
  }

  /** Sets the lower triangle of M. */
  form(M: Float64Array): void {
    const { n, G, terms, operator, backend } = this;
    const count = terms.length;
    const isWeighted = operator.weights !== undefined;
    const first = isWeighted ? 0 : this.outerEnd;
    // A Gram matrix takes n^2 / 2 operations for each pair, and undoing the scaling 4 n^3 for each term.
    const wanted = isWeighted && count <= 16 * n ? count : this.denseEnd;
    const gramEnd = Math.min(wanted, first + Math.floor(MOST_HELD / svec.triangle(n)));
    if (!isWeighted) {
      backend.gemm("N", "T", n, n, n, 1, operator.F, operator.F, 0, G);
      if (this.sparseStart < count) backend.sparseSchur(this.plan, count, G, G, M);
      this.outerProducts(M);
    }
    this.gram(M, first, gramEnd);
    for (let l = first; l < (isWeighted ? count : this.sparseStart) && gramEnd < count; l++) {
      this.transform(terms[l], isWeighted ? operator.F : G);
      if (isWeighted) operator.finish();
      for (let k = Math.max(l, gramEnd); k < count; k++)
        M[l * count + k] = innerProduct(terms[k], n, operator.V);
    }
  }

  /** <A, G v v' G> = y'Ay with y = G v, and for A = u u' that is (F'u . F'v)^2. */
  private outerProducts(M: Float64Array): void {
    const { n, terms, outerEnd, backend } = this;
    if (outerEnd === 0) return;
    const [Y, scaled] = [new Float64Array(n * outerEnd), new Float64Array(n * outerEnd)];
    const signs = terms.slice(0, outerEnd).map(({ support, outer }, l) => {
      for (let i = 0; i < support.length; i++) Y[l * n + support[i]] = outer?.v[i] as number;
      return outer?.sign as number;
    });
    const products = new Float64Array(outerEnd * outerEnd);
    backend.gemm("T", "N", n, outerEnd, n, 1, this.operator.F, Y, 0, scaled);
    backend.syrk("T", outerEnd, n, 1, scaled, 0, products);
    backend.gemm("N", "N", n, outerEnd, n, 1, this.operator.F, scaled, 0, Y);
    for (let l = 0; l < outerEnd; l++) {
      const column = l * terms.length;
      for (let k = l; k < outerEnd; k++)
        M[column + k] = signs[l] * signs[k] * products[l * outerEnd + k] ** 2;
      for (let k = outerEnd; k < terms.length; k++)
        M[column + k] = signs[l] * quadraticForm(terms[k], Y, l * n);
    }
  }

  /** The part of M among the terms from `first` up to `end`: the Gram matrix of their sqrt(weights) o F'AF. */
  private gram(M: Float64Array, first: number, end: number): void {
    const { n, terms, operator, backend } = this;
    const [size, count] = [svec.triangle(n), end - first];
    if (count === 0) return;
    const arena = backend.arena();
    try {
      const [scaled, products] = [arena.doubles(size * count), arena.doubles(count * count)];
      const roots = operator.weights?.map(Math.sqrt);
      const { V } = operator;
      for (let l = 0; l < count; l++) {
        this.transform(terms[first + l], operator.F);
        if (roots) for (let i = 0; i < V.length; i++) V[i] *= roots[i];
        svec.pack(scaled, [l * size], n, V);
      }
      backend.syrk("T", count, size, 1, scaled, 0, products);
      for (let l = 0; l < count; l++) {
        M.set(products.subarray(l * count + l, (l + 1) * count), (first + l) * (terms.length + 1));
      }
    } finally {
      arena.release();
    }
  }

  /** Sets the operator's V to F' term F, from the rows of F that the term uses. */
  private transform({ rows, columns, values, support, outer }: Term, F: Float64Array): void {
    const { n, places, backend } = this;
    const [used, A, product] = this.work;
    const size = support.length;
    for (let j = 0; j < n; j++) for (let i = 0; i < size; i++) used[j * size + i] = F[j * n + support[i]];
    if (outer) {
      backend.gemm("T", "N", n, 1, size, 1, used, outer.v, 0, product);
      backend.gemm("N", "T", n, n, 1, outer.sign, product, product, 0, this.operator.V);
      return;
    }
    for (let i = 0; i < size; i++) places[support[i]] = i;
    A.fill(0, 0, size * size);
    for (let p = 0; p < values.length; p++) {
      A[places[columns[p]] * size + places[rows[p]]] += values[p];
      A[places[rows[p]] * size + places[columns[p]]] += values[p];
    }
    backend.gemm("N", "N", size, n, size, 1, A, used, 0, product);
    backend.gemm("T", "N", n, n, size, 1, used, product, 0, this.operator.V);
  }
}
