/** What the visitor typed, or a file that they gave. */
export type Input = string | File;

export interface ProblemJob {
  readonly kind: "problem";
  readonly file: File;
  readonly target?: Input;
  readonly relax: boolean;
}

export interface MatrixJob {
  readonly kind: "matrix";
  readonly matrix: Input;
  /** Default: what the diagonal suggests. */
  readonly holds?: "correlation" | "covariance";
}

export type Job = ProblemJob | MatrixJob;

export type Request = Job | { readonly kind: "abort" };

export interface Download {
  readonly label: string;
  readonly name: string;
  readonly content: Blob;
}

/** `figures` is HTML from @sdproj/report, which escapes every name. All the other strings are plain text. */
export type Reply =
  | { readonly kind: "note"; readonly text: string }
  | { readonly kind: "progress"; readonly text: string; readonly figures: string }
  | {
      readonly kind: "result";
      readonly text: string;
      readonly figures: string;
      readonly downloads: readonly Download[];
    }
  | { readonly kind: "error"; readonly text: string };
