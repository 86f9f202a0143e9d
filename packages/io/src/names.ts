import type { Program, ProgramValues } from "@sdproj/model";

export function indexByName(items: readonly { readonly name: string }[]): Map<string, number> {
  return new Map(items.map(({ name }, index) => [name, index]));
}

/** What a file that goes by name leaves out is zero. */
export function zeroValues({ scalars, matrices }: Program): ProgramValues {
  return {
    scalars: new Float64Array(scalars.length),
    matrices: matrices.map(({ size }) => new Float64Array(size * size)),
  };
}
