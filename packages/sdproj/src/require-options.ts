import { InputError, type ProgramProjectOptions, type ProjectOptions } from "@sdproj/model";
import type { CorrelationOptions } from "@sdproj/projector";
import type { BackendOption } from "./default-backend.js";

type OptionName = keyof (ProjectOptions & ProgramProjectOptions & CorrelationOptions & BackendOption);

/** The options of all the functions together, since one object may serve several of them. */
const KNOWN: Record<OptionName, true> = {
  target: true,
  weights: true,
  only: true,
  method: true,
  lin: true,
  form: true,
  fixed: true,
  minEigenvalue: true,
  covariance: true,
  labels: true,
  tolerance: true,
  maxIterations: true,
  timeLimit: true,
  signal: true,
  onProgress: true,
  onIterate: true,
  backend: true,
};

/** Refuses what would pass for no options at all, and so give an optimal answer to another question. */
export function requireOptions<Options extends object>(options: Options | undefined): Options {
  if (options === undefined) return {} as Options;
  if (typeof options !== "object" || options === null || Array.isArray(options)) {
    throw new InputError("the options must be an object");
  }
  const stray = Object.keys(options).find((name) => !Object.hasOwn(KNOWN, name));
  if (stray === undefined) return options;
  throw new InputError(`there is no option "${stray}"; the options are ${Object.keys(KNOWN).join(", ")}`);
}
