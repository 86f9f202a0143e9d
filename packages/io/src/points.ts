import type { Program } from "@sdproj/model";
import { readValuesCsv, writeValuesCsv } from "./csv/values-csv.js";
import { isJson, JSON_VERSION, JsonNode } from "./json/json-node.js";
import { pointFields, readPointJson, type StoredPoint } from "./json/json-point.js";
import { formatJson } from "./json/json-text.js";
import { readValuesJson, type StoredValues, valuesFields } from "./json/json-values.js";
import { requireDistinctNames } from "./names.js";
import type { StandardFile } from "./problem-file.js";
import { readCsdpSolution } from "./sdpa/csdp-solution.js";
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

/** Writes a point as JSON. With a `summary`, whose fields are copied as they are, the document is a result. */
export function writePoint(
  point: StoredPoint,
  file: StandardFile,
  options: { readonly summary?: object } = {},
): string {
  return formatDocument(pointFields(point, file), options.summary);
}

/** Writes a program's values by variable. CSV and TSV hold only the variables: no duals and no certificate. */
export function writeValues(
  values: StoredValues,
  program: Program,
  { format = "json", summary }: { readonly format?: "json" | "csv" | "tsv"; readonly summary?: object } = {},
): string {
  requireDistinctNames(program);
  if (format === "json") return formatDocument(valuesFields(values, program), summary);
  return writeValuesCsv(values, program, format === "csv" ? "," : "\t");
}

function parse(text: string): JsonNode {
  const root = JsonNode.parse(text);
  if (typeof root.get("format").value === "string") root.format("sdproj-point", "sdproj-result");
  return root;
}

function formatDocument(fields: object, summary?: object): string {
  const format = summary || "certificate" in fields ? "sdproj-result" : "sdproj-point";
  return formatJson({ format, version: JSON_VERSION, ...summary, ...fields });
}
