import { CommanderError } from "commander";
import { createCommandLine } from "./command-line.js";
import { printable } from "./display/text.js";
import { EXIT_CODES, toFailure } from "./status.js";

for (const stream of [process.stdout, process.stderr]) {
  // A reader that has seen enough, such as `head`, is no fault.
  stream.on("error", (error: NodeJS.ErrnoException) => {
    if (error.code === "EPIPE" || stream === process.stderr) return;
    // On exit, or the command's own status would replace it.
    process.once("exit", () => {
      process.exitCode = EXIT_CODES.input_error;
    });
    process.stderr.write(`sdproj: cannot write to standard output: ${error.message}\n`);
  });
}

// SIGINT keeps its default action. A handler would have to wait for the end of an iteration.
createCommandLine()
  .parseAsync()
  .catch((error: unknown) => {
    if (error instanceof CommanderError) {
      process.exitCode = error.exitCode === 0 ? 0 : EXIT_CODES.input_error;
      return;
    }
    const { status, message } = toFailure(error);
    process.exitCode = EXIT_CODES[status];
    const isOurs = status === "internal_error" && error instanceof Error;
    process.stderr.write(`sdproj: ${isOurs ? `internal error: ${error.stack}` : printable(message)}\n`);
  });
