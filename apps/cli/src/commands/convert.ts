import { type OutputFormat, problemChunks, readProblem } from "@sdproj/io";
import { InputError } from "@sdproj/model";
import { Terminal } from "../display/terminal.js";
import { displayName, fileReader, naming } from "../files/input.js";
import { checkOutputs, formatExtension, isStandardOutput, writeOutput } from "../files/output.js";
import type { OutputFlags, Settings } from "../flags.js";
import { idleFlags } from "../idle-flags.js";

const BY_EXTENSION = new Map<string, OutputFormat>([
  ["dat-s", "sdpa"],
  ["sdpa", "sdpa"],
  ["dat", "sdpa-dense"],
  ["mps", "mps"],
  ["qps", "mps"],
  ["lp", "lp"],
  ["cbf", "cbf"],
  ["json", "json"],
]);

export const OUTPUT_FORMATS = [...new Set(BY_EXTENSION.values()), "qps"];

export async function convert(
  input: string,
  output: string,
  flags: Settings & OutputFlags & { readonly to?: OutputFormat | "qps" },
): Promise<void> {
  const format = (flags.to === "qps" ? "mps" : flags.to) ?? BY_EXTENSION.get(formatExtension(output));
  if (!format) {
    const extensions = [...BY_EXTENSION.keys()].map((extension) => `.${extension}`).join(", ");
    throw new InputError(
      `${output}: cannot tell which format to write; end the name in one of ${extensions}, or use --to`,
    );
  }
  checkOutputs([output], [input]);
  const terminal = new Terminal(flags, isStandardOutput(output));
  idleFlags("convert", flags).forEach(terminal.warn);
  const file = await fileReader(flags, terminal.warn)(input, readProblem);
  await writeOutput(
    output,
    await naming(input, async () => problemChunks(file, format, { onWarning: terminal.warn })),
  );
  if (flags.json || !(flags.quiet || isStandardOutput(output))) {
    terminal.result({ from: file.format, to: format }, () => [
      `Converted ${displayName(input)} (${file.format}) to ${output} (${format}).`,
    ]);
  }
}
