import { InputError, type Program, type ProgramScalar } from "@sdproj/model";
import { mergeTerms } from "../forms.js";
import { formatNumber } from "../text/number.js";

/** Writes a linear program in the free MPS layout. Blanks in names become underscores. */
export function writeMps({ sense, objective, scalars, matrices, constraints }: Program): string {
  const linear = constraints.filter((constraint) => constraint.kind === "linear");
  if (matrices.length > 0 || linear.length < constraints.length) {
    throw new InputError(
      "MPS holds only linear programs, and this problem has cones; write CBF, SDPA or JSON",
    );
  }
  const columnNames = distinctWords(scalars.map(({ name }) => name));
  const rowNames = distinctWords([...linear.map(({ name }) => name), "COST"]);
  const costName = rowNames[linear.length];
  const cost = mergeTerms(objective);
  const costs = new Map(cost.scalars);
  // Every column gets a cost, even zero, since only an entry declares it.
  const columns = columnNames.map((name, j) => [` ${name} ${costName} ${formatNumber(costs.get(j) ?? 0)}`]);
  const rows = [` N ${costName}`];
  const rhs = cost.constant === 0 ? [] : [` RHS ${costName} ${formatNumber(-cost.constant)}`];
  const ranges: string[] = [];
  linear.forEach(({ form, lower = -Infinity, upper = Infinity }, i) => {
    const name = rowNames[i];
    if (lower > upper)
      throw new InputError(`MPS cannot hold row ${name}, whose lower bound is above its upper`);
    const terms = mergeTerms(form);
    const type = lower === upper ? "E" : lower > -Infinity ? "G" : upper < Infinity ? "L" : "N";
    rows.push(` ${type} ${name}`);
    for (const [j, value] of terms.scalars)
      columns[j].push(` ${columnNames[j]} ${name} ${formatNumber(value)}`);
    const side = (type === "L" ? upper : lower) - terms.constant;
    if (type !== "N" && side !== 0) rhs.push(` RHS ${name} ${formatNumber(side)}`);
    if (type === "G" && upper < Infinity) ranges.push(` RNG ${name} ${formatNumber(upper - lower)}`);
  });
  const bounds = scalars.flatMap((scalar, j) => boundLines(scalar, columnNames[j]));
  const section = (name: string, lines: string[]): string[] => (lines.length > 0 ? [name].concat(lines) : []);
  const lines = ["NAME PROBLEM FREE"].concat(
    section("OBJSENSE", sense === "maximize" ? [" MAX"] : []),
    section("ROWS", rows),
    section("COLUMNS", columns.flat()),
    "RHS",
    rhs,
    section("RANGES", ranges),
    section("BOUNDS", bounds),
  );
  return `${lines.join("\n")}\nENDATA\n`;
}

function boundLines({ lower = -Infinity, upper = Infinity }: ProgramScalar, name: string): string[] {
  if (lower === upper) return [` FX BND ${name} ${formatNumber(lower)}`];
  if (lower === -Infinity && upper === Infinity) return [` FR BND ${name}`];
  const lines: string[] = [];
  if (lower === -Infinity) lines.push(` MI BND ${name}`);
  else if (lower !== 0 || upper < 0) lines.push(` LO BND ${name} ${formatNumber(lower)}`);
  if (upper < Infinity) lines.push(` UP BND ${name} ${formatNumber(upper)}`);
  return lines;
}

function distinctWords(names: string[]): string[] {
  const taken = new Set<string>();
  return names.map((name, index) => {
    let word = name.replace(/\s|^\$|^$/g, "_");
    while (taken.has(word)) word += `_${index}`;
    taken.add(word);
    return word;
  });
}
