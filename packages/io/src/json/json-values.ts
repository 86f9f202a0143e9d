import {
  type Block,
  blockLength,
  type Program,
  type ProgramCertificate,
  type ProgramConstraint,
  type ProgramDuals,
  type ProgramValues,
} from "@sdproj/model";
import { indexByName, zeroValues } from "../names.js";
import { arrayDocument, readArray } from "./json-array.js";
import type { JsonNode } from "./json-node.js";

/** A target or a solution of a program. Variables that the file leaves out are zero. */
export interface StoredValues extends ProgramValues {
  duals?: ProgramDuals;
  certificate?: ProgramCertificate;
}

export function readValuesJson(root: JsonNode, program: Program): StoredValues {
  const isObject = (key: string): boolean => root.get(key).isObject;
  const isResult = root.get("format").value === "sdproj-result";
  if (!isResult) {
    // A target may be no more than { "name": value }.
    if (!isObject("variables") && !isObject("duals")) return readVariables(root, program);
    root.document("sdproj-point", "variables", "duals");
  } else if (!isObject("variables") && !isObject("certificate")) throw root.error("has no variables");
  const [variables, duals, certificate] = ["variables", "duals", "certificate"].map((key) => root.get(key));
  return {
    ...(variables.isMissing ? zeroValues(program) : readVariables(variables, program)),
    ...(!duals.isMissing && { duals: readDuals(duals, program) }),
    ...(!certificate.isMissing && { certificate: readCertificate(certificate, program) }),
  };
}

/** The fields of a result: the certificate where there is one, and otherwise the values. */
export function valuesFields(stored: StoredValues, program: Program): object {
  const variables = ({ scalars, matrices }: ProgramValues): object =>
    Object.fromEntries([
      ...program.scalars.map(({ name }, j) => [name, scalars[j]]),
      ...program.matrices.map(({ name, size }, j) => [
        name,
        arrayDocument(matrices[j], { kind: "psd", size }),
      ]),
    ]);
  const duals = (all: ProgramDuals): object =>
    Object.fromEntries(
      program.constraints.map((constraint, i) => [
        constraint.name,
        constraint.kind === "linear" ? all[i][0] : arrayDocument(all[i], dualShape(constraint)),
      ]),
    );
  const { certificate } = stored;
  if (!certificate) return { variables: variables(stored), duals: stored.duals && duals(stored.duals) };
  const { kind } = certificate;
  if (kind === "dual_ray") return { certificate: { kind, duals: duals(certificate.duals) } };
  if (kind === "primal_ray") return { certificate: { kind, variables: variables(certificate) } };
  if (kind === "primal_reduction") {
    return {
      certificate: { kind, steps: certificate.steps.map((step) => ({ variables: variables(step) })) },
    };
  }
  return { certificate: { kind, steps: certificate.steps.map((step) => ({ duals: duals(step) })) } };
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
  const duals: ProgramDuals = constraints.map(
    (constraint) => new Float64Array(blockLength(dualShape(constraint))),
  );
  const indices = indexByName(constraints);
  for (const name of node.keys()) {
    const index = indices.get(name);
    if (index === undefined) throw node.get(name).error("is not a constraint of this problem");
    duals[index] = readArray(node.get(name), dualShape(constraints[index]));
  }
  return duals;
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
