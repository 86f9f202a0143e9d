import { Command, Option } from "commander";
import { version } from "../package.json";
import { batch } from "./commands/batch.js";
import { check } from "./commands/check.js";
import { conflict } from "./commands/conflict.js";
import { convert, OUTPUT_FORMATS } from "./commands/convert.js";
import { range } from "./commands/range.js";
import { runOne } from "./commands/run-one.js";
import { worker } from "./commands/worker.js";
import { standardError } from "./display/terminal.js";
import { withoutPasswords } from "./display/text.js";
import { print } from "./files/standard-output.js";
import {
  choiceParser,
  commonFlags,
  correlationFlags,
  namesFlag,
  projectionFlags,
  queueFlag,
  relaxFlag,
  reportFlag,
  workersFlag,
} from "./flags.js";

const FILES = `
FILE is an SDPA (sparse or dense), MPS, QPS, LP, CBF or sdproj JSON file,
gzipped or not, or - for standard input. Its content tells its format.`;

const POINTS = `
For an SDPA file, points are in CSDP's solution layout, or JSON if the name ends
in .json. For the others they go by variable, in JSON, or CSV if the name ends
in .csv. One run's --out can be the next one's --target.`;

const EXIT_STATUS = `
Exit status:
  0  optimal             3  inaccurate           5  dual infeasible
  1  internal fault      4  primal infeasible    6  stalled, or at a limit
  2  bad usage or input`;

export function createCommandLine(): Command {
  const root = new Command("sdproj")
    .description("Solve convex programs, and find the optimal solution nearest to a target")
    .version(version, "-V, --version", "print the version")
    .helpOption("-h, --help", "print this help")
    .helpCommand("help [COMMAND]", "print a command's options and examples")
    .showHelpAfterError("Try sdproj --help.")
    .configureOutput({
      writeOut: print,
      writeErr: (text) => standardError().write(text),
      outputError: (text, write) => write(withoutPasswords(text.replace(/^error:/, "sdproj:"))),
    })
    .exitOverride()
    .addHelpText(
      "after",
      [FILES, examples("project problem.dat-s", "nearcorr matrix.csv --out valid.csv"), EXIT_STATUS].join(
        "\n",
      ),
    );

  // Common flags are the root's, so that they work before the command's name as well as after it.
  for (const option of commonFlags()) root.addOption(option);
  const define = (usage: string, summary: string, options: Option[], ...notes: string[]): Command => {
    const command = root.command(usage).description(summary).addHelpText("after", notes.join("\n"));
    for (const option of options) command.addOption(option);
    return command
      .configureHelp({ showGlobalOptions: true })
      .showHelpAfterError(`Try sdproj ${command.name()} --help.`);
  };
  const out = (what: string, meaning: string): Option => new Option(`-o, --out <${what}>`, meaning);
  const solutionOut = (): Option => out("SOLUTION", "write the solution, or the proof that there is none");

  define(
    "project <FILE>",
    "find the optimal solution nearest to a target",
    [
      new Option("--target <POINT>", "the point to come nearest to (default: zero, for the least norm)"),
      solutionOut(),
      reportFlag(),
      relaxFlag(),
      ...projectionFlags(),
    ],
    FILES,
    POINTS,
    examples("project theta1.dat-s", "project plan.mps --target old.csv --out new.csv"),
    EXIT_STATUS,
  ).action((file, _, command) => runOne("project", file, command.optsWithGlobals()));

  define(
    "solve <FILE>",
    "find some optimal solution, by the central path",
    [solutionOut(), reportFlag(), relaxFlag()],
    FILES,
    POINTS,
    examples("solve theta1.dat-s --out theta1.sol", "solve big.dat-s.gz --backend openblas --threads 4"),
    EXIT_STATUS,
  ).action((file, _, command) => runOne("solve", file, command.optsWithGlobals()));

  define(
    "check <FILE> <SOLUTION>",
    "verify a solution, a projection or a proof of infeasibility",
    [
      new Option("--target <POINT>", "also judge whether it is the optimum nearest to POINT, or to zero"),
      ...projectionFlags().filter((option) => ["weights", "only"].includes(option.name())),
      relaxFlag(),
    ],
    "\nSOLUTION may come from sdproj's --out or from CSDP. The status is the one that it\nproves, and inaccurate if it proves none. With --target, the exit status is 3\nunless the projection is verified.",
    examples("check theta1.dat-s theta1.sol", "check plan.mps least-norm.json --target zero"),
    EXIT_STATUS,
  ).action((file, solution, _, command) => check(file, solution, command.optsWithGlobals()));

  define(
    "range <FILE>",
    "find how far each variable can move among the optimal solutions",
    [namesFlag("variables", "the variables to range (default: all)"), reportFlag(), relaxFlag()],
    FILES,
    "\nAn entry of a matrix is X[row,col], from 0, and X alone is all of them. An SDPA\nfile's psd blocks are X0, X1, ..., and its diagonal blocks' entries x0, x1, ...",
    examples("range plan.mps", 'range theta1.dat-s --variables "X0[0,0],X0[0,1]"'),
    EXIT_STATUS,
  ).action((file, _, command) => range(file, command.optsWithGlobals()));

  define(
    "conflict <FILE>",
    "say why a problem is infeasible or unbounded",
    [reportFlag(), relaxFlag()],
    FILES,
    "\nFor an infeasible problem it names rows and bounds that cannot all hold, and of\nwhich none can be dropped (exit 4). For an unbounded one it gives a ray (exit 5).\nFor any other feasible one the exit status is 0.",
    examples("conflict plan.mps"),
    EXIT_STATUS,
  ).action((file, _, command) => conflict(file, command.optsWithGlobals()));

  define(
    "nearcorr <MATRIX>",
    "find the nearest correlation matrix",
    [
      out("CSV", "write the matrix with its labels; - is standard output"),
      reportFlag(),
      ...correlationFlags(),
    ],
    "\nMATRIX and MASK are CSV or TSV files as spreadsheets save them: whole or one\ntriangle, with or without labels.",
    examples(
      "nearcorr matrix.csv --out valid.csv",
      "nearcorr matrix.csv --fixed mask.csv --min-eigenvalue 1e-6",
    ),
    EXIT_STATUS,
  ).action((file, _, command) => runOne("nearcorr", file, command.optsWithGlobals()));

  define(
    "convert <IN> <OUT>",
    "write a problem in another format",
    [
      new Option("--to <FORMAT>", `${OUTPUT_FORMATS.join(", ")} (default: by OUT's name)`).argParser(
        choiceParser(...OUTPUT_FORMATS),
      ),
      relaxFlag(),
    ],
    "\nOUT ends in .dat-s, .dat, .mps, .qps, .lp, .cbf or .json, and then in .gz to\ncompress it. Either file may be - for standard input or output.",
    examples("convert plan.mps plan.dat-s", "convert model.cbf - --to json"),
  ).action((input, output, _, command) => convert(input, output, command.optsWithGlobals()));

  define(
    "batch <FILE...>",
    "run many files or targets in parallel, and resume",
    [
      out("RESULTS.jsonl", "append a line for each job, skipping those that it already has"),
      new Option("--target <POINT...>", "project each of these onto each FILE"),
      new Option("--run <COMMAND>", "project (default), solve or nearcorr").argParser(
        choiceParser("project", "solve", "nearcorr"),
      ),
      new Option("--solutions <FOLDER>", "write each job's solution there"),
      workersFlag(),
      queueFlag("send the jobs to the workers of a Redis or Valkey server"),
      relaxFlag(),
      ...projectionFlags(),
      ...correlationFlags()
        .filter((option) => option.name() !== "weights")
        .map((option) => option.helpGroup("Options of --run nearcorr:")),
    ],
    "\nA folder stands for the files in it. After an interruption, run the same command\nagain. The exit status is the lowest among the jobs that are not optimal.",
    examples(
      "batch problems/ --out results.jsonl",
      "batch plan.mps --target targets/*.csv --out results.jsonl",
    ),
  ).action((files, _, command) => batch(files, command.optsWithGlobals()));

  define(
    "worker",
    "run the jobs that `batch --queue` sends, until stopped",
    [queueFlag("the Redis or Valkey server").makeOptionMandatory(), workersFlag()],
    "\nURL is redis://HOST:PORT, or rediss:// for TLS. A password goes in the URL or in\nSDPROJ_QUEUE_PASSWORD. --threads replaces a batch's own, and --backend serves\nthe batches that name none.",
    examples("worker --queue redis://HOST:6379 --workers 4"),
  ).action((_, command) => worker(command.optsWithGlobals()));
  return root;
}

function examples(...commands: string[]): string {
  return ["\nExamples:", ...commands.map((command) => `  sdproj ${command}`)].join("\n");
}
