import { CommanderError } from "commander";
import { createCommandLine } from "./command-line.js";
import { standardError } from "./display/terminal.js";
import { printable, withoutPasswords } from "./display/text.js";
import { EXIT_CODES, toFailure } from "./status.js";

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
    standardError().write(
      `sdproj: ${isOurs ? `internal error: ${error.stack}` : printable(withoutPasswords(message))}\n`,
    );
  });
