// `npm start -- ...`: the command line, in this same process, so that signals and exit codes are its own.
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { build } from "./build.mjs";
import { ROOT, readManifest } from "./tools.mjs";

const folder = join(ROOT, "apps", "cli");
const { name, bin } = readManifest(folder);
await build("bundle", name);

// npm runs scripts in the package's root, but the user's paths are relative to where they stand.
if (process.env.npm_lifecycle_event === "start" && process.env.INIT_CWD) process.chdir(process.env.INIT_CWD);
process.argv[1] = join(folder, bin.sdproj);
await import(pathToFileURL(process.argv[1]).href);
