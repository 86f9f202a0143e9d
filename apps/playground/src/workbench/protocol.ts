export type Job =
  { readonly kind: "problem"; readonly file: File } | { readonly kind: "correlation"; readonly text: string };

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
