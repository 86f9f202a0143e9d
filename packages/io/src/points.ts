import type { Program } from "@sdproj/model";
import { readValuesCsv, valuesCsvChunks } from "./csv/values-csv.js";
import { jsonChunks } from "./json/json-chunks.js";
import { isJson, JSON_VERSION, JsonNode } from "./json/json-node.js";
import { pointFields, readPointJson, type StoredPoint } from "./json/json-point.js";
import { readValuesJson, type StoredValues, valuesFields } from "./json/json-values.js";
import { requireDistinctNames } from "./names.js";
import type { StandardFile } from "./problem-file.js";
import { readCsdpSolution } from "./sdpa/csdp-solution.js";
import { joined } from "./text/chunks.js";
import { decode, type ReadOptions, type Source } from "./text/decode.js";

/** Reads a target, a solution or a certificate of a standard-form problem, from JSON or CSDP's layout. */
export function readPoint(source: Source, file: StandardFile, options: ReadOptions = {}): StoredPoint {
  const text = decode(source, options);
  return isJson(text) ? readPointJson(parse(text), file) : readCsdpSolution(text, file.problem, options);
}

/** Reads a target, a solution or a certificate of a program, by variable, from JSON or CSV. */
export function readValues(source: Source, program: Program, options: ReadOptions = {}): StoredValues {
  const text = decode(source, options);
  return isJson(text) ? readValuesJson(parse(text), program) : readValuesCsv(text, program);
}

interface PointOptions {
  /** Makes the document a result, with these fields copied as they are. */
  readonly summary?: object;
}

interface ValuesOptions extends PointOptions {
  readonly format?: "json" | "csv" | "tsv";
}

/** Writes a point as JSON. */
export function writePoint(point: StoredPoint, file: StandardFile, options: PointOptions = {}): string {
  return joined(pointChunks(point, file, options));
}

/** The text of `writePoint` in chunks, which may add up to more than one string holds. */
export function pointChunks(
  point: StoredPoint,
  file: StandardFile,
  { summary }: PointOptions = {},
): Generator<string> {
  return documentChunks(pointFields(point, file), summary);
}

/** Writes a program's values by variable. CSV and TSV hold only the variables: no duals and no certificate. */
export function writeValues(values: StoredValues, program: Program, options: ValuesOptions = {}): string {
  return joined(valuesChunks(values, program, options));
}

/** The text of `writeValues` in chunks, which may add up to more than one string holds. */
export function valuesChunks(
  values: StoredValues,
  program: Program,
  { format = "json", summary }: ValuesOptions = {},
): Generator<string> {
  requireDistinctNames(program);
  if (format === "json") return documentChunks(valuesFields(values, program), summary);
  return valuesCsvChunks(values, program, format === "csv" ? "," : "\t");
}

function parse(text: string): JsonNode {
  const root = JsonNode.parse(text);
  if (typeof root.get("format").value === "string") root.format("sdproj-point", "sdproj-result");
  return root;
}

function documentChunks(fields: object, summary?: object): Generator<string> {
  const format = summary || "certificate" in fields ? "sdproj-result" : "sdproj-point";
  return jsonChunks({ format, version: JSON_VERSION, ...summary, ...fields });
}
