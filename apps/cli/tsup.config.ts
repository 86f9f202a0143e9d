import { spawnSync } from "node:child_process";
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { defineConfig } from "tsup";

/** Bundled, since resolving and loading them one by one would take longer than solving a small problem. */
const OWN = ["central-path", "io", "ipm", "linalg", "model", "projector"];
/** The folders of the other projects' code that ends up in the bundle. */
const BUNDLED = [
  "node_modules/commander",
  "../../packages/io/node_modules/pako",
  "../../packages/io/node_modules/papaparse",
];
/** A small problem with both kinds of block. */
const SAMPLE = "2\n2\n2 -1\n1 0.5\n0 1 1 2 1\n1 1 1 1 1\n1 2 1 1 1\n2 1 2 2 1\n";

export default defineConfig({
  entry: {
    sdproj: "src/launch.ts",
    "record-bytecode": "src/record-bytecode.ts",
    main: "src/main.ts",
    worker: "src/batch/worker.ts",
  },
  // Node starts CommonJS sooner, and only a script can run from cached bytecode.
  format: "cjs",
  target: "node20",
  clean: true,
  // Names stay, for the stack trace of an internal fault.
  minifyWhitespace: true,
  removeNodeProtocol: false,
  external: ["@sdproj/openblas", "@sdproj/queue"],
  noExternal: ["commander", ...OWN.map((name) => `@sdproj/${name}`)],
  esbuildOptions(options) {
    options.lineLimit = 200;
    options.supported = { "dynamic-import": false };
    // From their sources, the packages bring only the modules that are used.
    options.alias = Object.fromEntries(
      OWN.map((name) => [`@sdproj/${name}`, `../../packages/${name}/src/index.ts`]),
    );
  },
  async onSuccess() {
    recordBytecode();
    const notices = BUNDLED.map(
      (folder) => `${folder.split("/").at(-1)}\n\n${readFileSync(`${folder}/LICENSE`, "utf8")}`,
    );
    writeFileSync("dist/NOTICES.txt", notices.join("\n\n"));
  },
});

function recordBytecode(): void {
  const program = "dist/record-bytecode.js";
  // Whatever the solve's status, it has called the functions.
  spawnSync(process.execPath, [program, "solve", "-", "--json"], { input: SAMPLE });
  rmSync(program);
}
