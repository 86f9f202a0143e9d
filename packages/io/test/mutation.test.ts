import { gzipSync } from "node:zlib";
import { InputError, validateProblem, validateTarget, validateWeights } from "@sdproj/model";
import fc from "fast-check";
import { expect, it } from "vitest";
import * as io from "../src/index.js";
import { CBF, CONES, LP, lines, MPS, QPS, SDPA, SEEDED } from "./support.js";

const SPLICES = [
  "",
  " ",
  "\n",
  ",",
  ";",
  '"',
  "*",
  "-",
  "0",
  "7",
  ".",
  "e",
  "1e999",
  "NaN",
  "900000000",
  "{",
  "]",
  "null",
  "\xff",
  "\0",
];
const edit = fc.tuple(fc.nat(1e6), fc.nat(4), fc.constantFrom(...SPLICES));
const mutations = (sample) =>
  fc.tuple(fc.array(edit, { minLength: 1, maxLength: 3 }), fc.nat(2000)).map(([edits, length]) => {
    let text = Buffer.from(sample).toString("latin1");
    for (const [position, cut, splice] of edits) {
      const at = position % (text.length + 1);
      text = text.slice(0, at) + splice + text.slice(at + cut);
    }
    return Buffer.from(text.slice(0, length), "latin1");
  });

const file = io.readProblem(SDPA);
const conic = io.readProblem(CBF);
const point = lines("1 2", "1 1 1 1 3", "2 1 1 2 0.5", "2 2 2 2 7");
const values = io.readValues('{"x0": 1, "X0": [[1, 2], [2, 3]]}', conic.program);

/** Each reader, with a check that throws on a result that is not sound. */
const problem = [
  io.readProblem,
  (read) => (read.problem ? validateProblem(read.problem) : io.readProblem(io.writeProblem(read, "json"))),
];
const target = [(bytes) => io.readPoint(bytes, file), ({ X, y }) => validateTarget(file.problem, { X, y })];
const weights = [
  (bytes) => io.readWeights(bytes, file.problem),
  (read) => validateWeights(file.problem, read),
];
const byVariable = [
  (bytes) => io.readValues(bytes, conic.program),
  (read) => expect([...read.scalars, ...read.matrices[0]].filter(Number.isFinite)).toHaveLength(7),
];
const matrix = [
  io.readMatrixCsv,
  ({ values }) => expect(values.flat().filter(Number.isFinite)).toHaveLength(values.length ** 2),
];

it.each([
  ["sparse SDPA", SDPA, ...problem],
  ["dense SDPA", io.writeProblem(file, "sdpa-dense"), ...problem],
  ["gzip", gzipSync(SDPA), ...problem],
  ["MPS", MPS, ...problem],
  ["QPS", QPS, ...problem],
  ["LP", LP, ...problem],
  ["CBF with power cones", CONES, ...problem],
  ["CBF", CBF, ...problem],
  ["a JSON problem", io.writeProblem(file, "json"), ...problem],
  ["a JSON program", io.writeProblem(conic, "json"), ...problem],
  ["a CSDP solution", point, ...target],
  ["a JSON point", io.writePoint(io.readPoint(point, file), file), ...target],
  ["weights", '{"X": [1, [2, 3]], "y": [1, 0]}', ...weights],
  ["JSON values", io.writeValues(values, conic.program), ...byVariable],
  ["CSV values", io.writeValues(values, conic.program, { format: "csv" }), ...byVariable],
  ["a matrix", lines("Title", ";a;b;c", "a;1;0,5;20%", "b;0,5;1;0", "c;20%;0;1"), ...matrix],
  ["a triangle", lines("1", "0.5,1", "0.2,0,1"), ...matrix],
])("any damage to %s gives a sound result or an InputError", (_, sample, read, checkSound) => {
  const property = fc.property(mutations(sample), (bytes) => {
    let result: unknown;
    try {
      result = read(bytes);
    } catch (error) {
      if (error instanceof InputError) return;
      throw error;
    }
    checkSound(result);
  });
  fc.assert(property, { ...SEEDED, numRuns: 500 });
});
