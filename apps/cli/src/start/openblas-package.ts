import { createRequire } from "node:module";

/** The path of @sdproj/openblas, or an error. Its code is in the bundle, but koffi is installed with it. */
export function openBlasPackage(): string {
  return createRequire(__filename).resolve("@sdproj/openblas");
}
