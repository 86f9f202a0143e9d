import ts from "typescript";
import { inlineConstants } from "./constants.js";
import { shortenPrivateNames } from "./private-names.js";
import { splitTuples } from "./tuples.js";

/**
 * Rewrites a module in the ways that a user's minifier cannot, since it sees neither `const` nor `private` in a
 * built package. Each rewrite leaves alone what it cannot prove safe from the one file.
 */
export function compact(source: string): string {
  const file = ts.createSourceFile("module.ts", source, ts.ScriptTarget.Latest, true);
  return [inlineConstants, shortenPrivateNames, splitTuples]
    .flatMap((rewrite) => rewrite(file))
    .sort(([a], [b]) => b - a)
    .reduce((text, [start, end, put]) => text.slice(0, start) + put + text.slice(end), source);
}
