import { InputError, type Program } from "@sdproj/model";
import { decode, type ReadOptions, type Source } from "../text/decode.js";
import { MpsFile } from "./mps-file.js";
import { type MpsLayout, visitMps } from "./mps-records.js";

/** Spaces outside ASCII belong to names, unless the file makes sense only with them as blanks. */
const WIDE_SPACE = /[^\S\t-~]/g;

/** Reads a linear or quadratic program in MPS or QPS format, in the free or the fixed layout. */
export function readMps(source: Source, options: ReadOptions = {}): Program {
  const text = decode(source, options);
  let furthest: InputError | undefined;
  const attempt = (content: string, layout: MpsLayout): MpsFile | undefined => {
    const file = new MpsFile();
    try {
      visitMps(content, layout, file);
      return file;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      // The layout that read further is the file's own.
      if ((error.line ?? 0) >= (furthest?.line ?? 0)) furthest = error;
      return undefined;
    }
  };
  // Where both layouts fit, the fixed columns decide.
  const inAnyLayout = (content: string): MpsFile | undefined =>
    attempt(content, "fixed") ?? attempt(content, "free");
  const file =
    inAnyLayout(text) ??
    (text.search(WIDE_SPACE) < 0 ? undefined : inAnyLayout(text.replace(WIDE_SPACE, " ")));
  if (!file) throw furthest;
  return file.toProgram(options);
}
