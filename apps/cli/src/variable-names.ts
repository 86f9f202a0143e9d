import { LIMITS } from "@sdproj/io";
import { type AffineForm, InputError, type Program } from "@sdproj/model";

/** A scalar, a whole matrix, or one of its entries with row <= col. */
export type Selection =
  | { readonly kind: "scalars"; readonly index: number }
  | {
      readonly kind: "matrices";
      readonly index: number;
      readonly entry?: readonly [row: number, col: number];
    };

/** Reads names that commas separate. A name may hold commas itself, so the longest that the problem knows is taken. */
export function selectVariables(flag: string, list: string, program: Program): Selection[] {
  const known = new Map<string, Selection>();
  let mostPieces = 1;
  for (const kind of ["matrices", "scalars"] as const) {
    for (const [index, { name }] of program[kind].entries()) {
      known.set(name, { kind, index });
      mostPieces = Math.max(mostPieces, name.split(",").length + 1);
    }
  }
  const find = (name: string): Selection | undefined => {
    const place = /\[(\d+), ?(\d+)\]$/.exec(name);
    const matrix = place && known.get(name.slice(0, place.index));
    if (known.has(name) || !place || matrix?.kind !== "matrices") return known.get(name);
    const [row, col] = [Number(place[1]), Number(place[2])].sort((a, b) => a - b);
    const { size } = program.matrices[matrix.index];
    if (col < size) return { ...matrix, entry: [row, col] };
    throw new InputError(`${flag}: "${name}" is out of range: indices go from 0 to ${size - 1}`);
  };
  const pieces = list.split(",");
  const selections: Selection[] = [];
  for (let first = 0; first < pieces.length; ) {
    const runs = pieces.slice(first, first + mostPieces).map((_, k, run) =>
      run
        .slice(0, k + 1)
        .join(",")
        .trim(),
    );
    const found = runs.map(find);
    const last = found.map(Boolean).lastIndexOf(true);
    const selection = found[last];
    if (!selection) throw unknownName(flag, runs.find(isBalanced) ?? runs[0], program);
    selections.push(selection);
    first += last + 1;
  }
  return selections;
}

function isBalanced(name: string): boolean {
  return name.split(/[[(]/).length === name.split(/[\])]/).length;
}

function unknownName(flag: string, name: string, { scalars, matrices }: Program): InputError {
  const some = [...scalars.slice(0, 3), ...matrices.slice(0, 2)].map((variable) => variable.name);
  return new InputError(
    `${flag}: "${name}" is not a variable of this problem, which has ${some.join(", ")}${scalars.length + matrices.length > some.length ? " and others" : ""}`,
  );
}

export function allVariables(program: Program): Selection[] {
  return (["scalars", "matrices"] as const).flatMap((kind) =>
    program[kind].flatMap(({ auxiliary }, index) => (auxiliary ? [] : [{ kind, index }])),
  );
}

/** The form of each selected number, by its name. A whole matrix stands for its upper triangle. */
export function formsOf(selections: readonly Selection[], program: Program): Map<string, AffineForm> {
  const forms = new Map<string, AffineForm>();
  for (const selection of selections) {
    const { index } = selection;
    if (selection.kind === "scalars") {
      forms.set(program.scalars[index].name, { scalars: [[index, 1]] });
      continue;
    }
    const { name, size } = program.matrices[index];
    // A coefficient off the diagonal stands for both positions.
    const add = (i: number, j: number): unknown =>
      forms.set(`${name}[${i},${j}]`, { matrices: [[index, i, j, i === j ? 1 : 0.5]] });
    if (selection.entry) add(...selection.entry);
    else if (forms.size + (size * (size + 1)) / 2 > LIMITS.names)
      throw new InputError(
        `${name} has too many entries to list; name some, as in --variables "${name}[0,1]"`,
      );
    else for (let i = 0; i < size; i++) for (let j = i; j < size; j++) add(i, j);
  }
  return forms;
}
