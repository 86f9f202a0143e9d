import {
  type Block,
  blockLength,
  type NearestCertificate,
  type Program,
  type ProgramCertificate,
  type ProgramConstraint,
  type ProgramDuals,
  type ProgramValues,
} from "@sdproj/model";
import { indexByName, zeroValues } from "../names.js";
import { arrayDocument, readArray } from "./json-array.js";
import { Lazy, lazyMap } from "./json-chunks.js";
import type { JsonNode } from "./json-node.js";

/** A target or a solution of a program. Variables that the file leaves out are zero. */
export interface StoredValues extends ProgramValues {
  duals?: ProgramDuals;
  certificate?: ProgramCertificate;
  /** The proof that a projection is the optimum nearest to its target. */
  nearest?: NearestCertificate;
}

export function readValuesJson(root: JsonNode, program: Program): StoredValues {
  const isObject = (key: string): boolean => root.get(key).isObject;
  const isResult = root.get("format").value === "sdproj-result";
  if (!isResult) {
    // A target may be no more than { "name": value }.
    if (!isObject("variables") && !isObject("duals")) return readVariables(root, program);
    root.document("sdproj-point", "variables", "duals", "nearest");
  } else if (!isObject("variables") && !isObject("certificate")) throw root.error("has no variables");
  const [variables, duals, certificate] = ["variables", "duals", "certificate"].map((key) => root.get(key));
  const nearest = root.get("nearest");
  return {
    ...(variables.isMissing ? zeroValues(program) : readVariables(variables, program)),
    ...(!duals.isMissing && { duals: readDuals(duals, program) }),
    ...(!certificate.isMissing && { certificate: readCertificate(certificate, program) }),
    ...(!nearest.isMissing && { nearest: readNearest(nearest, program) }),
  };
}

/** The fields of a result: the certificate where there is one, and otherwise the values. */
export function valuesFields(stored: StoredValues, program: Program): object {
  const { scalars, matrices, constraints } = program;
  const count = scalars.length;
  const name = (j: number): string => (j < count ? scalars[j] : matrices[j - count]).name;
  const variables = (values: ProgramValues): Lazy => {
    const matrix = (k: number): unknown =>
      arrayDocument(values.matrices[k], { kind: "psd", size: matrices[k].size });
    return new Lazy(
      count + matrices.length,
      (j) => (j < count ? values.scalars[j] : matrix(j - count)),
      name,
    );
  };
  const duals = (all: ProgramDuals): Lazy =>
    new Lazy(
      constraints.length,
      (i) =>
        constraints[i].kind === "linear" ? all[i][0] : arrayDocument(all[i], dualShape(constraints[i])),
      (i) => constraints[i].name,
    );
  const { certificate, nearest } = stored;
  if (!certificate) {
    const quadratic = nearest?.quadratic;
    return {
      variables: variables(stored),
      duals: stored.duals && duals(stored.duals),
      nearest: nearest && {
        duals: duals(nearest.duals),
        exposing: nearest.exposing && duals(nearest.exposing),
        quadratic: quadratic && new Lazy(count, (j) => quadratic[j], name),
      },
    };
  }
  const { kind } = certificate;
  if (kind === "dual_ray") return { certificate: { kind, duals: duals(certificate.duals) } };
  if (kind === "primal_ray") return { certificate: { kind, variables: variables(certificate) } };
  const only = (key: string, value: Lazy): Lazy =>
    new Lazy(
      1,
      () => value,
      () => key,
    );
  const steps =
    kind === "reduction"
      ? lazyMap(certificate.steps, (step) => only("duals", duals(step)))
      : lazyMap(certificate.steps, (step) => only("variables", variables(step)));
  return { certificate: { kind, steps } };
}

function readVariables(node: JsonNode, program: Program): ProgramValues {
  const values = zeroValues(program);
  const [scalars, matrices] = [indexByName(program.scalars), indexByName(program.matrices)];
  for (const name of node.keys()) {
    const [item, scalar, matrix] = [node.get(name), scalars.get(name), matrices.get(name)];
    if (scalar !== undefined) values.scalars[scalar] = item.number();
    else if (matrix === undefined) throw item.error("is not a variable of this problem");
    else values.matrices[matrix] = readArray(item, { kind: "psd", size: program.matrices[matrix].size });
  }
  return values;
}

function readDuals(node: JsonNode, { constraints }: Program): ProgramDuals {
  // Views of one buffer: a million arrays of their own would take several times the memory.
  const lengths = constraints.map((constraint) => blockLength(dualShape(constraint)));
  const all = new Float64Array(lengths.reduce((sum, length) => sum + length, 0));
  let end = 0;
  const duals = lengths.map((length) => {
    end += length;
    return all.subarray(end - length, end);
  });
  const indices = indexByName(constraints);
  for (const name of node.keys()) {
    const index = indices.get(name);
    if (index === undefined) throw node.get(name).error("is not a constraint of this problem");
    duals[index].set(readArray(node.get(name), dualShape(constraints[index])));
  }
  return duals;
}

function readNearest(node: JsonNode, program: Program): NearestCertificate {
  const [quadratic, exposing] = [node.get("quadratic"), node.get("exposing")];
  return {
    ...(!exposing.isMissing && { exposing: readDuals(exposing, program) }),
    duals: readDuals(node.get("duals"), program),
    ...(!quadratic.isMissing && {
      quadratic: readVariables(quadratic, { ...program, matrices: [] }).scalars,
    }),
  };
}

function readCertificate(node: JsonNode, program: Program): ProgramCertificate {
  const kind = node.get("kind").oneOf("dual_ray", "primal_ray", "reduction", "primal_reduction");
  if (kind === "dual_ray") return { kind, duals: readDuals(node.get("duals"), program) };
  if (kind === "primal_ray") return { kind, ...readVariables(node.get("variables"), program) };
  const steps = node.get("steps");
  if (kind === "reduction")
    return { kind, steps: steps.map((step) => readDuals(step.get("duals"), program)) };
  return { kind, steps: steps.map((step) => readVariables(step.get("variables"), program)) };
}

function dualShape(constraint: ProgramConstraint): Block {
  if (constraint.kind === "psd") return { kind: "psd", size: constraint.size };
  return { kind: "diagonal", size: constraint.kind === "linear" ? 1 : constraint.forms.length };
}
