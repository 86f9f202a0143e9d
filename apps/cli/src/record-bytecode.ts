// The build runs a solve through this, to keep the bytecode of just the functions that a solve calls.
import { writeFileSync } from "node:fs";
import { BYTECODE, runBundle } from "./code-cache.js";

const script = runBundle();
process.on("exit", () => writeFileSync(BYTECODE, script.createCachedData()));
