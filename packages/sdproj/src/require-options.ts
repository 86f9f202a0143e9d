import {
  type ConicProjectOptions,
  InputError,
  type ModelProjectOptions,
  type ProgramProjectOptions,
  type ProgramRangeOptions,
  type ProjectOptions,
} from "@sdproj/model";
import type { CorrelationOptions } from "@sdproj/projector";
import type { BackendOption } from "./default-backend.js";

type OptionName =
  | keyof (ProjectOptions & ProgramProjectOptions & ProgramRangeOptions & CorrelationOptions & BackendOption)
  | keyof ConicProjectOptions;

type ModelOptionName = Exclude<keyof ModelProjectOptions, OptionName>;

const ONLY_FOR_MODELS: Record<ModelOptionName, true> = {
  targets: true,
  ignore: true,
  norm: true,
  within: true,
};
const MODEL_OPTIONS = Object.keys(ONLY_FOR_MODELS) as ModelOptionName[];
const LIMITS = ["tolerance", "maxIterations", "timeLimit", "signal", "onProgress"] as const;
const COMMON = [...LIMITS, "backend"] as const;
const AIM = ["target", "weights", "only"] as const;

/** The options that each function has a use for. */
const USES = {
  project: [...AIM, "method", "lin", ...COMMON, "onIterate"],
  solve: [...COMMON, "onIterate"],
  analyze: ["only", ...COMMON],
  "a solution set's project": [...AIM, ...LIMITS],
  analyzeProgram: ["form", "priorities", ...COMMON],
  rangeProgram: ["forms", "priorities", ...COMMON],
  solveProgram: ["form", "priorities", ...COMMON],
  projectProgram: [...AIM, "method", "lin", "form", "priorities", ...COMMON],
  solveConic: ["priorities", ...COMMON],
  projectConic: [...AIM, "auxiliary", "dualMap", "method", "priorities", ...COMMON],
  checkProjection: [...AIM, ...COMMON],
  checkProgramProjection: ["target", "weights", ...COMMON],
  findConflict: COMMON,
  nearestCorrelation: ["weights", "fixed", "minEigenvalue", "covariance", "labels", ...COMMON],
  "a model's solve": ["form", ...LIMITS],
  "a model's project": [...MODEL_OPTIONS, "method", "lin", "form", ...LIMITS],
  "a model's range": ["within", ...LIMITS],
  "a model's conflict": LIMITS,
} satisfies Record<string, readonly (OptionName | ModelOptionName)[]>;

export type FunctionName = keyof typeof USES;

/** The options of all the functions together, since one object may serve several of them. */
const KNOWN = new Set<string>(
  Object.values(USES)
    .flat()
    .filter((name) => !(name in ONLY_FOR_MODELS)),
);
/** The fields of a target or of weights that belong to the dual side. */
const DUAL_FIELDS = ["y", "S", "z", "duals"];

/** Refuses what would pass for no options at all, and so give an optimal answer to another question. */
export function requireOptions<Options extends object>(
  options: Options | undefined,
  more: readonly string[] = [],
): Options {
  if (options === undefined) return {} as Options;
  if (typeof options !== "object" || options === null || Array.isArray(options)) {
    throw new InputError("the options must be an object");
  }
  const stray = Object.keys(options).find((name) => !KNOWN.has(name) && !more.includes(name));
  if (stray === undefined) return options;
  throw new InputError(`there is no option "${stray}"; the options are ${[...more, ...KNOWN].join(", ")}`);
}

/** A sentence for each option that would have no effect on the named function. An unknown one is an InputError. */
export function optionWarnings(name: FunctionName, options?: object): string[] {
  if (!Object.hasOwn(USES, name)) throw new InputError(`there is no function "${name}"`);
  const more = name.startsWith("a model") ? MODEL_OPTIONS : [];
  const given: Record<string, unknown> = { ...requireOptions(options, more) };
  return Object.keys(given).flatMap((option) => {
    const reason = given[option] === undefined ? undefined : idleness(name, option, given);
    return reason ? [`the option "${option}" has no effect ${reason}`] : [];
  });
}

function idleness(name: FunctionName, option: string, given: Record<string, unknown>): string | undefined {
  if (!(USES[name] as readonly string[]).includes(option)) return `on ${name}`;
  const { method = "auto", only } = given;
  if (option === "lin" && method !== "lin") return 'without method: "lin"';
  if (only === undefined || (option !== "target" && option !== "weights")) return undefined;
  const sides = Object.entries(given[option] ?? {})
    .filter(([, value]) => value !== undefined)
    .map(([field]) => (DUAL_FIELDS.includes(field) ? "dual" : "primal"));
  return sides.length > 0 && sides.every((side) => side !== only) ? `with only: "${only}"` : undefined;
}

/** Runs a function's work, and adds to its result the warnings that its options earn. */
export async function withWarnings<Result extends object>(
  name: FunctionName,
  options: object | undefined,
  run: () => Promise<Result>,
): Promise<Result> {
  const warnings = optionWarnings(name, options);
  const result: Result & { warnings?: string[] } = await run();
  if (warnings.length > 0) result.warnings = [...warnings, ...(result.warnings ?? [])];
  return result;
}
