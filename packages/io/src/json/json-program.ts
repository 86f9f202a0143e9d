import type { AffineForm, Bounds, Program, ProgramConstraint, ProgramMatrix } from "@sdproj/model";
import { CONE_KINDS } from "../cbf/cbf-cones.js";
import { finiteBounds } from "../forms.js";
import { checkBlockLimits, LIMITS } from "../limits.js";
import { NameIndex } from "../name-index.js";
import { requireDistinctNames } from "../names.js";
import { lazyMap } from "./json-chunks.js";
import { JSON_VERSION, type JsonNode } from "./json-node.js";

export function readProgramJson(root: JsonNode): Program {
  root.document("sdproj-program", "sense", "objective", "quadratic", "scalars", "matrices", "constraints");
  const variableName = nameReader();
  const scalars = root.get("scalars").mapOptional((node) => ({
    name: variableName(node.only("name", "lower", "upper", "auxiliary")),
    ...readBounds(node),
    ...readAuxiliary(node),
  }));
  const matrices = root.get("matrices").mapOptional((node) => ({
    name: variableName(node.only("name", "size", "auxiliary")),
    size: node.get("size").integer(1, LIMITS.order),
    ...readAuxiliary(node),
  }));
  if (scalars.length + matrices.length === 0) throw root.error("has no variables");
  const form = (node: JsonNode): AffineForm => readForm(node, scalars.length, matrices);
  const constraintName = nameReader();
  const constraints = root
    .get("constraints")
    .mapOptional((node) => readConstraint(node, constraintName(node), form));
  const cones = [...matrices, ...constraints.filter(({ kind }) => kind === "psd")] as ProgramMatrix[];
  checkBlockLimits(cones.map(({ size }) => ({ kind: "psd", size })));
  const sense = root.get("sense").oneOf("minimize", "maximize");
  const quadratic = root.get("quadratic").mapOptional((term): [number, number, number] => {
    term.list(3);
    const [row, col] = [0, 1].map((k) => term.item(k).integer(0, scalars.length - 1));
    return [row, col, term.item(2).number()];
  });
  const objective = form(root.get("objective"));
  return { sense, objective, ...(quadratic.length > 0 && { quadratic }), scalars, matrices, constraints };
}

export function programDocument(program: Program): object {
  requireDistinctNames(program);
  const { sense, objective, quadratic, scalars, matrices, constraints } = program;
  return {
    format: "sdproj-program",
    version: JSON_VERSION,
    sense,
    objective,
    quadratic: quadratic?.length ? quadratic : undefined,
    scalars: lazyMap(scalars, ({ name, lower, upper, auxiliary }) => ({
      name,
      ...finiteBounds(lower, upper),
      auxiliary: auxiliary || undefined,
    })),
    matrices: matrices.map(({ name, size, auxiliary }) => ({
      name,
      size,
      auxiliary: auxiliary || undefined,
    })),
    constraints: lazyMap(constraints, (constraint) => {
      if (constraint.kind !== "linear") return constraint;
      const { lower, upper, ...rest } = constraint;
      return { ...rest, ...finiteBounds(lower, upper) };
    }),
  };
}

/** Targets and solutions go by name, so no name may occur twice. */
function nameReader(): (node: JsonNode) => string {
  const seen = new NameIndex();
  const nodes: JsonNode[] = [];
  return (node) => {
    const name = node.get("name").string();
    const earlier = nodes[seen.add(name)];
    if (earlier) throw node.error(`has a repeated name, which is also on line ${earlier.line}`);
    nodes.push(node);
    return name;
  };
}

function readAuxiliary(node: JsonNode): { auxiliary?: true } {
  const mark = node.get("auxiliary");
  return !mark.isMissing && mark.boolean() ? { auxiliary: true } : {};
}

function readBounds(node: JsonNode): Bounds {
  const [lower, upper] = [node.get("lower"), node.get("upper")];
  return finiteBounds(
    lower.isMissing ? undefined : lower.number(),
    upper.isMissing ? undefined : upper.number(),
  );
}

function readForm(node: JsonNode, scalarCount: number, matrices: ProgramMatrix[]): AffineForm {
  const constant = node.only("constant", "scalars", "matrices").get("constant");
  return {
    constant: constant.isMissing ? 0 : constant.number(),
    scalars: node.get("scalars").mapOptional((term) => {
      term.list(2);
      term.item(0).integer(0, scalarCount - 1);
      term.item(1).number();
      // The parsed pair itself, since a copy of each would double the memory.
      return term.value as [number, number];
    }),
    matrices: node.get("matrices").mapOptional((term) => {
      term.list(4);
      const variable = term.item(0).integer(0, matrices.length - 1);
      const [row, col] = [1, 2].map((k) => term.item(k).integer(0, matrices[variable].size - 1));
      return [variable, row, col, term.item(3).number()];
    }),
  };
}

function readConstraint(
  node: JsonNode,
  name: string,
  form: (node: JsonNode) => AffineForm,
): ProgramConstraint {
  const kind = node.get("kind").oneOf("linear", "psd", ...Object.values(CONE_KINDS));
  if (kind === "linear") {
    node.only("kind", "name", "form", "lower", "upper");
    return { kind, name, form: form(node.get("form")), ...readBounds(node) };
  }
  if (kind === "psd") {
    const size = node.only("kind", "name", "size", "entries").get("size").integer(1, LIMITS.order);
    const entries = node.get("entries").map((entry): [number, number, AffineForm] => {
      entry.list(3);
      return [entry.item(0).integer(0, size - 1), entry.item(1).integer(0, size - 1), form(entry.item(2))];
    });
    return { kind, name, size, entries };
  }
  const forms = (least: number, exact?: number): AffineForm[] => {
    if (node.get("forms").list(exact).length < least)
      throw node.get("forms").error("has too few items for its cone");
    return node.get("forms").map(form);
  };
  if (kind === "power" || kind === "dual_power") {
    const list = node.only("kind", "name", "exponents", "forms").get("exponents");
    const exponents = list.map((item) => {
      if (item.number() > 0) return item.number();
      throw item.error("must be positive");
    });
    if (exponents.length === 0) throw list.error("is empty");
    return { kind, name, exponents, forms: forms(exponents.length) };
  }
  node.only("kind", "name", "forms");
  return {
    kind,
    name,
    forms: kind.endsWith("exponential") ? forms(3, 3) : forms(kind === "rotated" ? 2 : 1),
  };
}
