import type { Report } from "@sdproj/report";
import type { BackendOption, SolveOptions } from "sdproj";
import type { Input } from "./protocol.js";

export interface Context {
  readonly options: Pick<SolveOptions, "signal" | "onProgress"> & BackendOption;
  /** Tells the visitor something about the input. */
  note(text: string): void;
}

export interface Outcome extends Pick<Report, "summary" | "matrices" | "vectors"> {
  /** What names the downloads: the input, and what the answer is if it is optimal. */
  readonly stem: string;
  readonly claim: string;
  readonly files: readonly { label: string; suffix: string; text: string }[];
}

export async function contentOf(input: Input): Promise<string | Uint8Array> {
  return typeof input === "string" ? input : new Uint8Array(await input.arrayBuffer());
}

export function stemOf({ name }: File): string {
  return name.replace(/(\.[^.]+)?(\.gz)?$/, "");
}
