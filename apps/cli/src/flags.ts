import type { ProjectOptions } from "@sdproj/model";
import { InvalidArgumentError, Option } from "commander";

/** The flags that decide a job's answer. Paths may be "-" for standard input. */
export interface Settings {
  readonly tol?: number;
  readonly maxIterations?: number;
  readonly timeLimit?: number;
  readonly backend?: "wasm" | "js" | "openblas";
  readonly threads?: number;
  readonly relax?: boolean;
  readonly encoding?: string;

  readonly target?: string;
  readonly weights?: string;
  readonly ignore?: string;
  readonly norm?: 1 | 2;
  /** A share of the optimum's size. */
  readonly within?: number;
  readonly method?: ProjectOptions["method"];
  readonly only?: ProjectOptions["only"];
  readonly linP?: number;
  readonly linBeta?: number;
  readonly linDelta?: number;
  readonly linTheta?: number;

  readonly fixed?: string;
  readonly minEigenvalue?: number;
  readonly covariance?: boolean;
  readonly keepVariances?: boolean;
}

/** The flags that decide what is shown and written. */
export interface OutputFlags {
  readonly out?: string;
  readonly report?: string;
  readonly json?: boolean;
  readonly quiet?: boolean;
}

/** More threads or workers than this are a slip of the hand, and would exhaust the memory. */
const MOST_THREADS = 256;

const fraction = numberParser("a number between 0 and 1, such as 1e-7 or 0.5", (x) => x > 0 && x < 1);
const nonnegative = numberParser("a number that is not negative", (x) => x >= 0);
const count = numberParser("a whole number that is not negative", (x) => Number.isInteger(x) && x >= 0);
const threadCount = numberParser(
  `a whole number from 1 to ${MOST_THREADS}`,
  (x) => Number.isInteger(x) && x >= 1 && x <= MOST_THREADS,
);

export function commonFlags(): Option[] {
  return [
    new Option("--json", "print the result as one JSON object"),
    new Option("-q, --quiet", "print no progress and no warnings"),
    new Option("--tol <T>", "the largest DIMACS error that counts as optimal (default: 1e-7)").argParser(
      fraction,
    ),
    new Option("--max-iterations <N>", "stop after N iterations").argParser(count),
    new Option("--time-limit <S>", "stop after S seconds").argParser(nonnegative),
    new Option("--backend <NAME>", "the linear algebra: wasm (default), js or openblas").argParser(
      choiceParser("wasm", "js", "openblas"),
    ),
    new Option("--threads <N>", "threads for the linear algebra (default: 1)").argParser(threadCount),
    new Option(
      "--encoding <NAME>",
      "the code page of files that are not Unicode (default: windows-1252)",
    ).argParser(knownEncoding),
  ].map((option) => option.helpGroup("Common options:"));
}

export function relaxFlag(): Option {
  return new Option("--relax", "drop integer and rank-one conditions instead of refusing the file");
}

export function reportFlag(): Option {
  return new Option("--report <FILE.html>", "write a self-contained page with plots");
}

export function workersFlag(): Option {
  return new Option("--workers <N>", "jobs at a time (default: one for each core)").argParser(threadCount);
}

export function queueFlag(meaning: string): Option {
  return new Option("--queue <URL>", meaning);
}

/** A list of variables. The lists of a repeated flag add up. */
export function namesFlag(name: string, meaning: string): Option {
  return new Option(`--${name} <A,B>`, meaning).argParser((list, earlier?: string) =>
    earlier === undefined ? list : `${earlier},${list}`,
  );
}

export function projectionFlags(): Option[] {
  const lin = (name: string, meaning: string): Option =>
    new Option(`--lin-${name} <X>`, meaning).argParser(fraction).helpGroup("Parameters of --method lin:");
  return [
    new Option("--weights <FILE>", "weights in the distance, by block or by variable (default: all 1)"),
    namesFlag("ignore", "variables to leave out of the distance"),
    new Option("--norm <P>", "2 (default), or 1 to change few entries; the 2-norm breaks ties").argParser(
      numberParser("1 or 2", (x) => x === 1 || x === 2),
    ),
    new Option("--within <SHARE>", "accept an objective this near the optimum, such as 1% or 0.01").argParser(
      share,
    ),
    new Option("--only <SIDE>", "project only the primal or the dual side").argParser(
      choiceParser("primal", "dual"),
    ),
    new Option("--method <NAME>", "auto (default), path, or lin for the published algorithm").argParser(
      choiceParser("auto", "path", "lin"),
    ),
    lin("p", "the regularization is mu^p (default: 0.5)"),
    lin("beta", "the neighbourhood's width (default: 0.9)"),
    lin("delta", "the share of the residual that a step must remove (default: 0.1)"),
    lin("theta", "the ratio between the reductions of mu that are tried (default: 0.8)"),
  ];
}

export function correlationFlags(): Option[] {
  return [
    new Option("--fixed <MASK>", "a matrix with 1 at the entries to keep and 0 elsewhere"),
    new Option("--weights <FILE>", "one positive weight for each variable (default: all 1)"),
    new Option("--min-eigenvalue <E>", "a floor for the eigenvalues, from 0 to 1 (default: 0)").argParser(
      numberParser("a number from 0 to 1", (x) => x >= 0 && x <= 1),
    ),
    new Option("--covariance", "MATRIX holds covariances: scale it to correlations first"),
    new Option("--keep-variances", "as --covariance, and scale the answer back to covariances").implies({
      covariance: true,
    }),
  ];
}

/** The flag that sets a field. */
export function flagOf(key: string): string {
  return `--${key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
}

export function choiceParser(...choices: string[]): (text: string) => string {
  return (text) => {
    if (choices.includes(text)) return text;
    throw new InvalidArgumentError(`It must be one of ${choices.join(", ")}.`);
  };
}

function share(text: string): number {
  const parse = numberParser(
    "a percentage such as 1%, or a share below 1 such as 0.01",
    (x) => x >= 0 && (x < 1 || text.endsWith("%")),
  );
  return text.endsWith("%") ? parse(text.slice(0, -1)) / 100 : parse(text);
}

function knownEncoding(name: string): string {
  try {
    return new TextDecoder(name).encoding;
  } catch {
    throw new InvalidArgumentError("It must be a name such as windows-1251, gbk or shift_jis.");
  }
}

function numberParser(expected: string, accepts: (value: number) => boolean): (text: string) => number {
  return (text) => {
    // Number() alone would take "" and "0x10".
    const value = /^[-+.\de]+$/i.test(text) ? Number(text) : Number.NaN;
    if (Number.isFinite(value) && accepts(value)) return value;
    throw new InvalidArgumentError(`It must be ${expected}.`);
  };
}
