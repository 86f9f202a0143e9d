import { spawnSync } from "node:child_process";
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { defineConfig } from "tsup";

/** Bundled, since resolving and loading them one by one would take longer than solving a small problem. */
const OWN = ["central-path", "cones", "eigen-wasm", "io", "ipm", "kkt", "linalg", "model", "projector"];
/** The folders of the other projects' code that ends up in the bundle. */
const BUNDLED = ["node_modules/commander", "../../packages/io/node_modules/fflate"];
/** Small problems: one with both kinds of block, and a linear program with a tie. */
const SAMPLES = {
  "dist/sample.dat-s": "2\n2\n2 -1\n1 0.5\n0 1 1 2 1\n1 1 1 1 1\n1 2 1 1 1\n2 1 2 2 1\n",
  "dist/sample.mps":
    "NAME\nROWS\n N COST\n G NEED\n E SUM\nCOLUMNS\n a COST 1 NEED 1\n b COST 1 NEED 1\n b SUM 1\n c SUM 1\n" +
    "RHS\n R NEED 1 SUM 2\nBOUNDS\n UP B a 4\nENDATA\n",
};

export default defineConfig({
  entry: {
    sdproj: "src/start/launch.ts",
    "record-bytecode": "src/start/record-bytecode.ts",
    main: "src/main.ts",
    worker: "src/batch/worker.ts",
  },
  // Node starts CommonJS sooner, and only a script can run from cached bytecode.
  format: "cjs",
  target: "node20",
  clean: true,
  // Names stay, for the stack trace of an internal fault.
  minifyWhitespace: true,
  minifySyntax: true,
  removeNodeProtocol: false,
  external: ["@sdproj/openblas", "@sdproj/queue"],
  noExternal: ["commander", ...OWN.map((name) => `@sdproj/${name}`)],
  esbuildOptions(options) {
    options.lineLimit = 200;
    options.inject = ["src/start/performance.ts"];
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
    const kernels = ["NOTICE.md", "MPL-2.0.txt"].map((file) =>
      readFileSync(`../../packages/eigen-wasm/${file}`, "utf8"),
    );
    writeFileSync("dist/NOTICES.txt", [...notices, ...kernels].join("\n\n"));
  },
});

function recordBytecode(): void {
  // The bundle becomes a function, as Node makes of any module.
  writeFileSync(
    "dist/main.js",
    `(function (require, __filename) {${readFileSync("dist/main.js", "utf8")}\n})`,
  );
  const program = "dist/record-bytecode.js";
  for (const [file, text] of Object.entries(SAMPLES)) {
    writeFileSync(file, text);
    // Whatever a run's status, it has called the functions.
    for (const command of ["solve", "project"]) spawnSync(process.execPath, [program, command, file]);
    rmSync(file);
  }
  rmSync(program);
}
