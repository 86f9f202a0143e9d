import { spawnSync } from "node:child_process";
import { copyFileSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { defineConfig } from "tsup";

/** Bundled, since resolving and loading them one by one would take longer than solving a small problem. */
const OWN = [
  "central-path",
  "cones",
  "eigen-wasm",
  "io",
  "ipm",
  "kkt",
  "linalg",
  "model",
  "openblas",
  "projector",
];
/** The folders of the other projects' code that ends up in the bundle. */
const BUNDLED = ["node_modules/commander"];
/** Modules that the libraries wrote for browsers too, and that src/start has quicker versions of. */
const REPLACED = /^\.\/(inflate|kernel-bytes)\.js$/;
/** Small problems that between them call the functions of a usual run. */
const SAMPLES = "samples";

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
  external: ["@sdproj/queue"],
  noExternal: ["commander", ...OWN.map((name) => `@sdproj/${name}`)],
  esbuildPlugins: [
    {
      name: "for-node",
      setup(build) {
        build.onResolve({ filter: REPLACED }, ({ path }) => ({
          path: resolve("src/start", path.replace(/js$/, "ts")),
        }));
        build.onResolve({ filter: /^koffi$/ }, () => ({ path: resolve("src/start/koffi.ts") }));
      },
    },
  ],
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
    copyFileSync("../../packages/eigen-wasm/kernels.wasm", "dist/kernels.wasm");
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
  // Each run adds to the bytecode of those before it. Whatever its status, it has called the functions.
  const record = (...words: string[]): unknown => spawnSync(process.execPath, [program, ...words]);
  for (const command of ["solve", "project"]) {
    for (const name of readdirSync(SAMPLES)) record(command, `${SAMPLES}/${name}`);
  }
  for (const name of ["blocks.dat-s", "tie.mps"]) {
    record("solve", `${SAMPLES}/${name}`, "--backend", "openblas", "--json");
  }
  rmSync(program);
}
