import { blockLength } from "@sdproj/model";
import { EntryTable } from "../entry-table.js";
import { checkLimit, LIMITS } from "../limits.js";
import { areMirrored } from "../symmetry.js";
import type { Scanner } from "../text/scanner.js";
import { endsEarly, refusingStars, type SdpaHeader } from "./sdpa-header.js";

/** Whether a body that is not a valid list of entries was meant as dense matrices. Consumes the scanner. */
export function looksDense(scanner: Scanner, { blocks, b }: SdpaHeader): boolean {
  const hasBraces = /^[ \t]*[{(]/m.test(scanner.text.slice(scanner.at));
  let [numbers, lines, entryLines] = [0, 0, 0];
  while (scanner.seekField()) {
    let fields = 0;
    for (; scanner.hasField(); fields++) scanner.word();
    numbers += fields;
    lines++;
    if (fields === 5) entryLines++;
  }
  const perMatrix = blocks.reduce((sum, block) => sum + blockLength(block), 0);
  const expected = (b.length + 1) * perMatrix;
  if (hasBraces) return true;
  if (2 * entryLines < lines) return numbers === expected || (lines > 2 && 2 * numbers > expected);
  // Five numbers a line are entries, unless the dense rows or matrices have that length too.
  return numbers === expected && (perMatrix === 5 || blocks.some((block) => block.size === 5));
}

export function readDenseEntries(
  scanner: Scanner,
  { blocks, b }: SdpaHeader,
  onComment: (comment: string, line: number) => void,
): EntryTable {
  const entries = new EntryTable();
  const refuseStars = refusingStars(/^(\*{2,})[\s,]*[-+\d.})]/, "the value", onComment);
  for (let matrix = 0; matrix <= b.length; matrix++) {
    blocks.forEach(({ kind, size }, block) => {
      const where = `matrix ${matrix}, block ${block + 1}`;
      const next = (): number => {
        if (!scanner.seekField(refuseStars)) throw endsEarly(scanner, `inside ${where} of a dense problem`);
        return scanner.number("the value");
      };
      checkLimit("the length of a dense block", blockLength({ kind, size }), LIMITS.cells, scanner.line);
      // Grows as numbers arrive, so that a header alone cannot claim memory.
      const seen: number[] = [];
      for (let i = 0; i < size; i++) {
        for (let j = kind === "psd" ? 0 : i; j < (kind === "psd" ? size : i + 1); j++) {
          const value = next();
          seen.push(value);
          if (j >= i) {
            if (value !== 0) entries.add(matrix, block, i, j, value, scanner.line);
          } else if (!areMirrored(value, seen[j * size + i], Math.abs(seen[j * size + j]))) {
            const pair = `(${i + 1}, ${j + 1}) is ${value} but (${j + 1}, ${i + 1}) is ${seen[j * size + i]}`;
            throw scanner.error(`${where} is not symmetric: ${pair}`);
          }
        }
      }
    });
  }
  if (scanner.seekField(onComment))
    throw scanner.error(`data after the last of ${b.length + 1} dense matrices`);
  return entries;
}
