// Compiles each package's src/kernels.ts to src/kernels-wasm.ts, with AssemblyScript. See docs/kernels.md.
// With --check it writes nothing, and fails if a committed file differs from the build.
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

// Its declarations would change the global types of the whole project, so the type checker is not shown them.
const COMPILER = "assemblyscript/asc";
const asc = await import(COMPILER);

const PACKAGES = ["model", "cones", "kkt", "central-path"];

/** A typed array is its address, so it has neither a length nor bounds. */
const PRELUDE = `
@global @unmanaged class Address<T> {
  @inline @operator("[]") get(i: i32): T { return load<T>(changetype<usize>(this) + (i << alignof<T>())); }
  @inline @operator("[]=") set(i: i32, value: T): void { store<T>(changetype<usize>(this) + (i << alignof<T>()), value); }
}`;

const OPTIONS = [
  // At this shrink level, Math uses no tables. The memory is the backend's, so a module may keep nothing in it.
  "--optimizeLevel 3 --shrinkLevel 1 --noAssert --runtime stub --use abort=",
].flatMap((options) => options.split(" "));
const BACKEND_MEMORY =
  "--noExportMemory --importMemory --sharedMemory --enable threads --initialMemory 1 --maximumMemory 65536";
/** `model` knows no backend, so its module has 4 MB of its own. */
const OWN_MEMORY = "--initialMemory 64 --maximumMemory 64";

/** @param {string} source */
const toAssemblyScript = (source) =>
  source
    .replace(/^import type .*$/gm, "")
    .replace(/\.js";/g, '";')
    .replace(/\bInt\b/g, "i32")
    .replace(/\bFloat64Array\b/g, "Address<f64>")
    .replace(/\bInt32Array\b/g, "Address<i32>")
    .replace(/\bUint8Array\b/g, "Address<u8>");

/**
 * @param {string} folder
 * @param {string} memory
 */
async function compile(folder, memory) {
  /** @type {Record<string, Uint8Array | string>} */
  const files = {};
  const { error, stderr } = await asc.main(
    ["prelude.ts", "kernels.ts", "-o", "wasm", "-t", "text", ...OPTIONS, ...memory.split(" ")],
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
  // Base64 would spoil a server's compression.
  return `// kernels.ts, compiled by \`npm run kernels\`.
export const KERNELS_WASM: string =
  "${Buffer.from(files.wasm).toString("hex")}";
`;
}

for (const name of PACKAGES) {
  const folder = fileURLToPath(new URL(`../../packages/${name}/src`, import.meta.url));
  const [text, path] = [
    await compile(folder, name === "model" ? OWN_MEMORY : BACKEND_MEMORY),
    join(folder, "kernels-wasm.ts"),
  ];
  if (!process.argv.includes("--check")) writeFileSync(path, text);
  else if (readFileSync(path, "utf8") !== text)
    throw new Error(`The kernels of ${name} are stale. Run \`npm run kernels\`, and commit the result.`);
}
