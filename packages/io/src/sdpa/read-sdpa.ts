import { InputError, type Problem } from "@sdproj/model";
import { EntryTable } from "../entry-table.js";
import { Nonconvex } from "../relax.js";
import { splitEntries } from "../sparse-entries.js";
import { checkLastNumber } from "../text/cut-off.js";
import { decode, type ReadOptions, type Source } from "../text/decode.js";
import { Scanner } from "../text/scanner.js";
import { describeBlockEntry, readBlockEntry, readPlainEntries } from "./block-entry.js";
import { looksDense, readDenseEntries } from "./sdpa-dense.js";
import { readSdpaHeader, refusingStars, type SdpaHeader } from "./sdpa-header.js";

/** Reads an SDPA file, sparse or dense. The file's F0, F_i and c become -C, A_i and b. */
export function readSdpa(source: Source, options: ReadOptions = {}): Problem {
  const text = decode(source, options);
  const scanner = new Scanner(text, ",(){}", '"*#');
  const header = readSdpaHeader(scanner);
  const { at, line } = scanner;
  const sections = new Nonconvex();
  const noteSection = (comment: string, line: number): void => {
    const name = /^\*(INTEGER|RANK1)S?\b/.exec(comment) ?? /^\*+\s*(INTEGER|RANK1)S?[\s*:]*$/i.exec(comment);
    if (name) sections.note(`the *${name[1].toUpperCase()} section`, line);
  };
  let entries: EntryTable;
  try {
    entries = readSparseEntries(scanner, header, noteSection);
  } catch (error) {
    if (!(error instanceof InputError) || !looksDense(Object.assign(scanner, { at, line }), header))
      throw error;
    entries = readDenseEntries(Object.assign(scanner, { at, line }), header, noteSection);
  }
  entries.refuseRepeats(describeBlockEntry);
  sections.relaxOrRefuse(options);
  const problem = { ...header, ...splitEntries(entries, -1) };
  checkEnding(text, problem, options);
  return problem;
}

function readSparseEntries(
  scanner: Scanner,
  { blocks, b }: SdpaHeader,
  onComment: (comment: string, line: number) => void,
): EntryTable {
  const entries = new EntryTable();
  const refuseStars = refusingStars(/^(\*{2,})(\s+\d+){3}\s+[-+.\d]\S*\s*$/, "the matrix number", onComment);
  while (scanner.seekField(refuseStars)) {
    if (readPlainEntries(entries, scanner, blocks, b.length)) continue;
    readBlockEntry(entries, scanner, blocks, scanner.integer("the matrix number", 0, b.length));
  }
  return entries;
}

/** Files list the matrices in order, so one that stops early ends with the impossible constraint 0 = b. */
function checkEnding(text: string, { A, b }: Problem, options: ReadOptions): void {
  const isImpossible = b.length > 0 && b[b.length - 1] !== 0 && A.constraint.lastIndexOf(b.length - 1) < 0;
  const evidence = isImpossible ? `the last matrix, ${b.length}, has no entries` : undefined;
  checkLastNumber(text, options, evidence);
  if (evidence) options.onWarning?.(`${evidence}; check that the file is not cut off`);
}
