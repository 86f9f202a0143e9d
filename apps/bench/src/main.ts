import { InputError } from "@sdproj/model";
import { Command, CommanderError } from "commander";
import { addCheckCommand } from "./check-command.js";
import { addModellingCommand } from "./modelling.js";
import { addQueueCommand } from "./queue.js";
import { addRangeCommand } from "./range.js";
import { addSpeedCommands } from "./speed/index.js";

const BAD_USAGE = 2;

const program = new Command("bench")
  .description("Runs sdproj against reference values, and times it beside other solvers.")
  .exitOverride();
addCheckCommand(program);
addSpeedCommands(program);
addQueueCommand(program);
addModellingCommand(program);
addRangeCommand(program);

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : BAD_USAGE;
  else if (error instanceof InputError) {
    console.error(`error: ${error.message}`);
    process.exitCode = BAD_USAGE;
  } else throw error;
}
