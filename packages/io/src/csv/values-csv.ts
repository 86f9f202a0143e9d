import { InputError, type Program, type ProgramValues } from "@sdproj/model";
import { indexByName, zeroValues } from "../names.js";
import { quote } from "../text/decode.js";
import { readNamedNumbers } from "./named-numbers.js";
import { sheetChunks } from "./write-sheet.js";

/** Reads rows of `variable,value`. An entry of a matrix variable is named X[row,col], from 0. */
export function readValuesCsv(text: string, program: Program): ProgramValues {
  const values = zeroValues(program);
  const [scalars, matrices] = [indexByName(program.scalars), indexByName(program.matrices)];
  const lines = new Map<string, number>();
  for (const { name, value, line } of readNamedNumbers(text, (name) => scalars.has(name))) {
    if (name === undefined)
      throw new InputError("a value has no name: this problem's points go by variable", line);
    let key = name;
    const scalar = scalars.get(name);
    if (scalar !== undefined) values.scalars[scalar] = value;
    else {
      const entry = /\[(\d+), ?(\d+)\]$/.exec(name);
      const matrix = entry ? matrices.get(name.slice(0, entry.index)) : undefined;
      if (!entry || matrix === undefined)
        throw new InputError(`${quote(name)} is not a variable of this problem`, line);
      const { size } = program.matrices[matrix];
      const [row, col] = [Number(entry[1]), Number(entry[2])].sort((a, b) => a - b);
      if (col >= size)
        throw new InputError(`${quote(name)} is out of range: indices go from 0 to ${size - 1}`, line);
      values.matrices[matrix][row * size + col] = values.matrices[matrix][col * size + row] = value;
      key = `${program.matrices[matrix].name}[${row},${col}]`;
    }
    if (lines.has(key))
      throw new InputError(`repeated entry: ${quote(key)} is also on line ${lines.get(key)}`, line);
    lines.set(key, line);
  }
  return values;
}

export function valuesCsvChunks(
  values: ProgramValues,
  program: Program,
  delimiter: string,
): Generator<string> {
  const names = [...program.scalars, ...program.matrices].map(({ name }) => name);
  return sheetChunks(valueRows(values, program), names, delimiter);
}

function* valueRows({ scalars, matrices }: ProgramValues, program: Program): Generator<(string | number)[]> {
  yield ["variable", "value"];
  for (const [j, { name }] of program.scalars.entries()) yield [name, scalars[j]];
  for (const [j, { name, size }] of program.matrices.entries()) {
    for (let row = 0; row < size; row++) {
      for (let col = row; col < size; col++) yield [`${name}[${row},${col}]`, matrices[j][row * size + col]];
    }
  }
}
