// The build runs small problems through this, to keep the bytecode of just the functions that they call.
import { writeFileSync } from "node:fs";
import { bytecodeFile, runBundle } from "./code-cache.js";

const script = runBundle();
process.on("exit", () => writeFileSync(bytecodeFile(), script.createCachedData()));
