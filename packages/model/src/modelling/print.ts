import { isComplex } from "./complex.js";
import type { Contents } from "./contents.js";
import { type Expression, wrap } from "./expression.js";
import { nest, type Value } from "./graph/shape.js";
import { describe, describeValue } from "./graph/text.js";
import type { ModelResult } from "./model-result.js";
import type { Declaration } from "./variable.js";

/** A longer list ends with a count of what is left out. */
const MOST_LINES = 200;

export function printModel({ objectives, members, variables, parameters }: Contents): string {
  const goals = objectives.map(({ sense, node }, k) => `${k > 0 ? "then " : ""}${sense} ${describe(node)}`);
  return [
    ...(goals.length > 0 ? goals : ["find a feasible point"]),
    ...section("subject to", members, ({ name, constraint }) => `${name}: ${constraint.toString()}`),
    ...section("variables", variables, describeVariable),
    ...section(
      "parameters",
      [...parameters],
      ([{ text, shape }, values]) => `${text} = ${write(nest(values, shape))}`,
    ),
  ].join("\n");
}

export function printResult({ members, variables }: Contents, result: ModelResult): string {
  const { status, certificate, objective, primal } = result;
  const byVariable = (title: string, read: (variable: Expression<Value>) => Value): string[] =>
    section(title, variables, ({ name, node }) => `${name} = ${write(read(wrap(node)))}`);
  if (status === "primal_infeasible")
    return "infeasible: no point meets all the constraints, and model.conflict() names those at fault";
  if (status === "dual_infeasible") {
    const ray =
      certificate?.kind === "primal_ray"
        ? byVariable("the objective improves without end along", result.rayOf)
        : [];
    return ["unbounded, if any point is feasible", ...ray].join("\n");
  }
  return [
    status === "optimal" ? status : `${status}: ${result.message}`,
    `objective ${write(objective)}`,
    ...(primal ? [`distance ${write(primal.distance)}, dimension ${primal.dimension ?? "undecided"}`] : []),
    ...byVariable("variables", result.value),
    ...section(
      "constraints",
      members,
      ({ name, constraint }) =>
        `${name}: slack ${write(result.slackOf(constraint))}, dual ${write(result.dualOf(constraint))}`,
    ),
  ].join("\n");
}

function section<T>(title: string, items: readonly T[], line: (item: T) => string): string[] {
  if (items.length === 0) return [];
  const rest = items.length > MOST_LINES ? [`and ${items.length - MOST_LINES} more`] : [];
  return [title, ...[...items.slice(0, MOST_LINES).map(line), ...rest].map((text) => `  ${text}`)];
}

function describeVariable({ name, node: { shape }, fold, isPsd, scalars }: Declaration): string {
  const kind = isPsd ? "psd " : ["antisymmetric ", "", "symmetric "][fold + 1];
  const size = ["scalar", `vector of ${shape[0]}`, `${kind}${shape.join(" x ")} matrix`][shape.length];
  const bound = (relation: string, none: number, side: "lower" | "upper"): string[] => {
    const values = scalars.map((scalar) => scalar[side] ?? none);
    if (values.every((value) => value === none)) return [];
    return [`${relation} ${write(values.every((value) => value === values[0]) ? values[0] : values)}`];
  };
  return [`${name}: ${size}`, ...bound(">=", -Infinity, "lower"), ...bound("<=", Infinity, "upper")].join(
    ", ",
  );
}

function write(value: unknown): string {
  return isComplex(value) ? `${write(value.re)} + i ${write(value.im)}` : describeValue(value as Value);
}
