import { InputError } from "@sdproj/model";

/** Spreading a string or a number would pass for no options at all, so check before taking them apart. */
export function requireOptions<Options extends object>(options: Options | undefined): Options {
  if (options === undefined) return {} as Options;
  if (typeof options !== "object" || options === null || Array.isArray(options)) {
    throw new InputError("the options must be an object");
  }
  return options;
}
