import { InputError, type Program, type ProgramValues } from "@sdproj/model";
import { NameIndex } from "./name-index.js";
import { quote } from "./text/decode.js";

export function indexByName(items: readonly { readonly name: string }[]): Map<string, number> {
  const indices = new Map<string, number>();
  for (let index = 0; index < items.length; index++) indices.set(items[index].name, index);
  return indices;
}

/** In a file that goes by name, one of two items with the same name would be lost. */
export function requireDistinctNames({ scalars, matrices, constraints }: Program): void {
  for (const [what, lists] of Object.entries({
    variables: [scalars, matrices],
    constraints: [constraints],
  })) {
    const seen = new NameIndex();
    for (const items of lists) {
      for (const { name } of items) {
        if (seen.names.length > seen.add(name))
          throw new InputError(`the program has two ${what} named ${quote(name)}`);
      }
    }
  }
}

/** What a file that goes by name leaves out is zero. */
export function zeroValues({ scalars, matrices }: Program): ProgramValues {
  return {
    scalars: new Float64Array(scalars.length),
    matrices: matrices.map(({ size }) => new Float64Array(size * size)),
  };
}
