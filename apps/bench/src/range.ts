import { InputError, type Program } from "@sdproj/model";
import type { Command } from "commander";
import { rangeProgram } from "sdproj";
import { positiveInteger } from "./arguments.js";
import { createBackend } from "./backend.js";
import { DataFolder } from "./data-folder.js";
import { objectiveError, readProgram, references } from "./programs/collections.js";
import { type Range, rangesByHighs } from "./range-peer.js";
import { rounded } from "./speed/statistics.js";
import { markdownTable } from "./table.js";

const AGREEMENT = 1e-6;

export function addRangeCommand(program: Command): void {
  program
    .command("range <names...>")
    .description(
      "Ranges variables of Netlib problems over their optimal sets, beside a loop of HiGHS solves.",
    )
    .option("--data <folder>", "the reference data")
    .option("--count <n>", "how many variables, spread evenly over the file", positiveInteger, 200)
    .action(async (names: string[], options: { data?: string; count: number }) => {
      const data = new DataFolder(options.data);
      const known = references(data, "netlib");
      const rows = [];
      for (const name of names) {
        const path = known.find((each) => each.name === name)?.path;
        if (!path) throw new InputError(`there is no Netlib problem "${name}"`);
        rows.push({ problem: name, ...(await compare(readProgram(data.bytes(path)), options.count)) });
      }
      console.log(markdownTable(rows));
      if (rows.some((row) => row.agree < row.variables)) process.exitCode = 1;
    });
}

async function compare(program: Program, most: number) {
  const count = Math.min(most, program.scalars.length);
  const columns = Array.from({ length: count }, (_, k) => Math.floor((k * program.scalars.length) / count));
  const backend = await createBackend("wasm");
  const ours = await rangeProgram(program, { backend, forms: columns.map((j) => ({ scalars: [[j, 1]] })) });
  backend.dispose();
  const theirs = await rangesByHighs(program, columns);
  const errors = ours.ranges.map((range, k) => difference(range, theirs.ranges[k]));
  return {
    status: ours.status,
    variables: count,
    movable: ours.ranges.filter(([least, greatest]) => greatest - least > AGREEMENT).length,
    agree: errors.filter((error) => error <= AGREEMENT).length,
    "largest difference": Math.max(...errors).toExponential(1),
    "sdproj, s": rounded(ours.seconds),
    "HiGHS, s": rounded(theirs.seconds),
  };
}

/** NaN if either solver lacks an end, which agrees with nothing. */
function difference(ours: Range, theirs: Range): number {
  return Math.max(...ours.map((end, side) => (end === theirs[side] ? 0 : objectiveError(end, theirs[side]))));
}
