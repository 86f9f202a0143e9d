import { type ConflictOptions, type ConflictResult, findConflict } from "../conflict/find-conflict.js";
import { membersOf, Subprogram } from "../conflict/members.js";
import type { Program } from "../program/program.js";
import { remainingAfter } from "../program/second-run.js";
import type { Constraint } from "./constraint.js";
import { type Contents, draft, ownRows, ownScalars } from "./contents.js";
import { describe } from "./graph/text.js";
import { takesQuadratic } from "./runs.js";

/** Parts of a model that no point satisfies together. */
export interface ModelConflict {
  /** The constraints that take part. */
  constraints: Constraint<unknown>[];
  /** The names of their entries that do, such as "demand[2]". */
  rows: string[];
  /** The entries whose bounds take part, and the psd variables whose being semidefinite does. */
  bounds: string[];
  /** The atoms whose values or domains take part, such as "log(x)". An atom's domain holds wherever it is used. */
  atoms: string[];
  /** Whether dropping any one of the rows and bounds was shown to leave a feasible set. */
  irreducible: boolean;
}

/** What `Model.conflict` found, in the model's own names. */
export interface ModelConflictResult extends Omit<ConflictResult, "conflict"> {
  conflict?: ModelConflict;
}

export async function conflictOf(contents: Contents, options: ConflictOptions): Promise<ModelConflictResult> {
  const { compiler, finish } = draft(contents, takesQuadratic(contents, {}));
  const program = finish();
  const rowNames = new Set(program.constraints.slice(0, ownRows(contents)).map(({ name }) => name));
  const variables = [...program.scalars.slice(0, ownScalars(contents)), ...program.matrices];
  const variableNames = new Set(variables.map(({ name }) => name));
  const runs = [await findConflict(program, contents.solver, options)];
  let [{ conflict: found, ray, ...result }] = runs;
  if (ray) ray = Object.fromEntries(Object.entries(ray).filter(([name]) => variableNames.has(name)));
  if (!found) return { ...result, ...(ray && { ray }) };

  const own = (conflict: Names): Names => ({
    rows: conflict.rows.filter((name) => rowNames.has(name)),
    bounds: conflict.bounds.filter((name) => variableNames.has(name)),
  });
  // The search may drop an atom's rows, which a user cannot. With all of them back, fewer of the user's may do.
  const { rows, bounds } = own(found);
  const mayShrink = found.irreducible && compiler.atoms.size > 0;
  let { irreducible } = found;
  const suspects = [
    ...rows.map((name) => ["rows", name] as const),
    ...bounds.map((name) => ["bounds", name] as const),
  ];
  for (const [list, name] of mayShrink ? suspects : []) {
    const kept = own(found);
    if (!kept[list].includes(name)) continue;
    kept[list] = kept[list].filter((other) => other !== name);
    const run = await findConflict(
      restricted(contents, program, kept),
      contents.solver,
      remainingAfter(options, runs),
    );
    runs.push(run);
    found = run.conflict ?? found;
    if (run.status === "optimal" || (run.conflict?.irreducible && run.status === "primal_infeasible"))
      continue;
    irreducible = false;
    result.message =
      "The model is infeasible: no point meets all of these. It was not decided whether each is needed.";
    if (run.status !== "inaccurate") result.status = run.status;
    break;
  }
  const names = new Set(found.rows);
  const atoms = [...found.rows, ...found.bounds].flatMap(
    (name) => compiler.labelled.get(name.slice(0, name.indexOf(")") + 1)) ?? [],
  );
  const members = contents.members.filter(({ parts }) =>
    parts.some((part) => part.names.some((name) => names.has(name))),
  );
  const total = (key: "solves" | "iterations" | "seconds"): number =>
    runs.reduce((sum, run) => sum + run[key], 0);
  return {
    ...result,
    conflict: {
      constraints: members.map(({ constraint }) => constraint),
      ...own(found),
      atoms: [...new Set(atoms)].map(describe),
      irreducible,
    },
    solves: total("solves"),
    iterations: total("iterations"),
    seconds: total("seconds"),
  };
}

interface Names {
  rows: string[];
  bounds: string[];
}

/** The program with all its atoms, and of the model's own rows and bounds only these. */
function restricted(contents: Contents, program: Program, kept: Names): Program {
  const [rows, bounds] = [new Set(kept.rows), new Set(kept.bounds)];
  const [lastRow, lastScalar] = [ownRows(contents), ownScalars(contents)];
  const members = membersOf(program).filter(({ part, index }) => {
    const { name } = program[part][index];
    if (part === "constraints") return index >= lastRow || rows.has(name);
    return (part === "scalars" && index >= lastScalar) || bounds.has(name);
  });
  return new Subprogram(program, members).program;
}
