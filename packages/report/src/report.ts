import type { Block, Progress, SideReport } from "@sdproj/model";

/** A symmetric block-diagonal matrix, laid out as a result's X or S. */
export interface NamedMatrix {
  readonly name: string;
  readonly blocks: readonly Block[];
  readonly values: readonly ArrayLike<number>[];
  /** A name for each row. */
  readonly labels?: readonly string[];
  /** What the values were to stay near, in the same layout. With it, the report shows what moved. */
  readonly target?: readonly ArrayLike<number>[];
  /** An entry or a change up to this size is drawn as zero. Default 0. */
  readonly noise?: number;
}

export interface NamedVector {
  readonly name: string;
  readonly values: ArrayLike<number>;
  /** A name for each entry. */
  readonly labels?: readonly string[];
  /** As for a matrix. */
  readonly target?: ArrayLike<number>;
  /** As for a matrix. */
  readonly noise?: number;
}

/** The figures of a run. Every solver's result fits this type. */
export interface Summary {
  readonly status: string;
  readonly message?: string;
  readonly objective?: number | null;
  readonly iterations?: number;
  readonly seconds?: number;
  readonly backend?: string;
  readonly dimacs?: readonly (number | null)[];
  readonly primal?: Partial<SideReport>;
  readonly dual?: Partial<SideReport>;
  /** The methods and fallbacks that a projection ran, in order. */
  readonly steps?: readonly string[];
  /** Each variable's least and greatest value over the optimal set. Null stands for no bound. */
  readonly ranges?: Readonly<Record<string, readonly [least: number | null, greatest: number | null]>>;
  /** The constraints, and the variables' bounds, that cannot all hold. */
  readonly conflict?: { readonly rows: readonly string[]; readonly bounds: readonly string[] };
}

export interface Report {
  readonly title: string;
  readonly summary: Summary;
  /** What `onProgress` received. */
  readonly history: readonly Progress[];
  /** Each gets a heat map and a spectrum. */
  readonly matrices: readonly NamedMatrix[];
  /** Each gets bars by name, or a stem plot. */
  readonly vectors?: readonly NamedVector[];
}
