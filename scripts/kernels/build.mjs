// Compiles each package's src/kernels.ts with AssemblyScript, into eigen-wasm. See docs/kernels.md.
// With --check it writes nothing, and fails if a committed file differs from the build.
import { createHash } from "node:crypto";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

// Its declarations would change the global types of the whole project, so the type checker is not shown them.
const COMPILER = "assemblyscript/asc";
const asc = await import(COMPILER);

const PACKAGES = ["cones", "kkt", "central-path"];

/** A typed array is its address, so it has neither a length nor bounds. */
const PRELUDE = `
@global @unmanaged class Address<T> {
  @inline @operator("[]") get(i: i32): T { return load<T>(changetype<usize>(this) + (i << alignof<T>())); }
  @inline @operator("[]=") set(i: i32, value: T): void { store<T>(changetype<usize>(this) + (i << alignof<T>()), value); }
}`;

const OPTIONS = [
  // At this shrink level, Math uses no tables. The memory is the backend's, so a module may keep nothing in it.
  "--optimizeLevel 3 --shrinkLevel 1 --noAssert --runtime stub --use abort=",
  "--noExportMemory --importMemory --sharedMemory --enable threads --initialMemory 1 --maximumMemory 65536",
].flatMap((options) => options.split(" "));

/** @param {string} source */
const toAssemblyScript = (source) =>
  source
    .replace(/^import type .*$/gm, "")
    .replace(/\.js";/g, '";')
    .replace(/\bInt\b/g, "i32")
    .replace(/\bFloat64Array\b/g, "Address<f64>")
    .replace(/\bInt32Array\b/g, "Address<i32>")
    .replace(/\bUint8Array\b/g, "Address<u8>");

/** @param {string} folder */
async function compile(folder) {
  /** @type {Record<string, Uint8Array | string>} */
  const files = {};
  const { error, stderr } = await asc.main(
    ["prelude.ts", "kernels.ts", "-o", "wasm", "-t", "text", ...OPTIONS],
    {
      readFile(/** @type {string} */ name) {
        if (name === "prelude.ts") return PRELUDE;
        const path = join(folder, name);
        return existsSync(path) ? toAssemblyScript(readFileSync(path, "utf8")) : null;
      },
      writeFile(/** @type {string} */ name, /** @type {Uint8Array | string} */ contents) {
        files[name] = contents;
      },
      listFiles: () => [],
    },
  );
  if (error) throw new Error(`${folder}: ${error.message}\n${stderr}`);
  if (/\(data |memory\.(grow|size)/.test(String(files.text)))
    throw new Error(`${folder}: a kernel allocates, or has a string or a table of constants`);
  return Buffer.from(files.wasm);
}

/**
 * @param {string} path
 * @param {string} text
 */
function update(path, text) {
  if (!process.argv.includes("--check")) writeFileSync(path, text);
  else if (readFileSync(path, "utf8") !== text)
    throw new Error(`${path} is stale. Run \`npm run kernels\`, and commit the result.`);
}

const sourceOf = (/** @type {string} */ name) =>
  fileURLToPath(new URL(`../../packages/${name}/src`, import.meta.url));
let entries = "";
for (const name of PACKAGES) {
  const wasm = await compile(sourceOf(name));
  const hash = `${name}-${createHash("sha256").update(wasm).digest("hex").slice(0, 16)}`;
  const module = join(sourceOf(name), "kernel-module.ts");
  update(module, readFileSync(module, "utf8").replace(/hash: ".*"/, `hash: "${hash}"`));
  entries += `  "${hash}":\n    "${wasm.toString("base64")}",\n`;
}
update(
  join(sourceOf("eigen-wasm"), "compiled-loops.ts"),
  `// The packages' kernels.ts files, compiled by \`npm run kernels\`, by their hashes.
export const COMPILED_LOOPS: Record<string, string> = {\n${entries}};\n`,
);
