import type { Block, Progress, SideReport } from "@sdproj/model";

/** A symmetric block-diagonal matrix, laid out as a result's X or S. */
export interface NamedMatrix {
  readonly name: string;
  readonly blocks: readonly Block[];
  readonly values: readonly ArrayLike<number>[];
  /** A name for each row. */
  readonly labels?: readonly string[];
}

export interface NamedVector {
  readonly name: string;
  readonly values: ArrayLike<number>;
  /** A name for each entry. */
  readonly labels?: readonly string[];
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
}

export interface Report {
  readonly title: string;
  readonly summary: Summary;
  /** What `onProgress` received. */
  readonly history: readonly Progress[];
  /** Each gets a heat map and a spectrum. */
  readonly matrices: readonly NamedMatrix[];
  /** Each gets a stem plot. */
  readonly vectors?: readonly NamedVector[];
}
