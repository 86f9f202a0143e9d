// Compiles native/ to kernels.wasm, and to the base64 copy that the package imports.
// With --check it writes nothing, and fails if the committed files differ from the build.
import { execFile } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { inflateSync } from "node:zlib";

const root = fileURLToPath(new URL("..", import.meta.url));
const run = (command, args, options) => promisify(execFile)(command, args, { cwd: root, ...options });

const COMPILE = [
  "-std=c++17 -O2 -DNDEBUG -Wall -Werror -fno-exceptions -fno-rtti -ffp-contract=off",
  "-msimd128 -msse2 -matomics -mbulk-memory -mmutable-globals -mnontrapping-fptoint -msign-ext",
  // The loops are vectorized and unrolled by hand, and the engine unrolls them again.
  "-fno-vectorize -fno-slp-vectorize -fno-unroll-loops",
  // memory.copy is a slow call, so short loops must not turn into it.
  "-mllvm -disable-loop-idiom-all",
  `-Inative/include -isystem ${process.env.EIGEN_INCLUDE ?? "/usr/include/eigen3"}`,
].flatMap((flags) => flags.split(" "));

// emcc links threads only with its JavaScript runtime. The kernels need no libc, so the linker is enough.
const LINK = [
  "--no-entry --strip-all --compress-relocations --import-memory --shared-memory --max-memory=4294967296",
  // src/kernels.ts gives each thread its stack.
  "-z stack-size=16 --export=__stack_pointer --export=__heap_base",
].flatMap((flags) => flags.split(" "));

async function build(folder) {
  const sources = readdirSync(join(root, "native")).filter((name) => name.endsWith(".cpp"));
  const objects = await Promise.all(
    sources.sort().map(async (name) => {
      const object = join(folder, `${name}.o`);
      await run("em++", [...COMPILE, "-c", `native/${name}`, "-o", object]);
      return object;
    }),
  );
  const linked = join(folder, "kernels.wasm");
  await run(process.env.WASM_LD ?? "wasm-ld-14", [...LINK, ...objects, "-o", linked]);
  return readFileSync(linked);
}

/** Takes out the operands of local.get, and those of local.set and local.tee. Apart, all three deflate better. */
function split(wasm) {
  const streams = [[], [], []];
  let stream = 0;
  for (const byte of wasm) {
    streams[stream].push(byte);
    stream = stream > 0 ? 0 : ({ 32: 1, 33: 2, 34: 2 }[byte] ?? 0);
  }
  const [code, reads] = streams;
  return { bytes: Buffer.from(streams.flat()), starts: `[0, ${code.length}, ${code.length + reads.length}]` };
}

/** Base64 spoils a server's compression, so the bytes are deflated first. Zopfli saves 5% over zlib. */
async function inlined({ bytes, starts }, file) {
  writeFileSync(file, bytes);
  const { stdout } = await run("zopfli", ["--zlib", "--i50", "-c", file], { encoding: "buffer" });
  return `/*! Contains code compiled from Eigen, under the MPL 2.0. Its source is at https://gitlab.com/libeigen/eigen */
// kernels.wasm, split and deflated by scripts/build-wasm.mjs. Inlined, it needs no bundler settings.
export const STREAM_STARTS: readonly number[] = ${starts};
export const KERNELS_BASE64: string =
  "${stdout.toString("base64")}";
`;
}

const [BINARY, INLINED] = ["kernels.wasm", "src/kernels-base64.ts"].map((name) => join(root, name));
const folder = mkdtempSync(join(tmpdir(), "sdproj-wasm-"));
try {
  const wasm = await build(folder);
  const streams = split(wasm);
  if (process.argv.includes("--check")) {
    // The comparison is of the inflated bytes, so it needs no Zopfli.
    const [, starts, base64] = readFileSync(INLINED, "utf8").match(/= (\[.*\]);.*"(.*)"/s);
    const isSame =
      starts === streams.starts && streams.bytes.equals(inflateSync(Buffer.from(base64, "base64")));
    if (!isSame || !wasm.equals(readFileSync(BINARY)))
      throw new Error("The wasm is stale. Run `npm run build-wasm` in packages/eigen-wasm, and commit it.");
  } else {
    writeFileSync(INLINED, await inlined(streams, join(folder, "streams")));
    writeFileSync(BINARY, wasm);
  }
} catch (error) {
  const missing = error.code === "ENOENT" && error.syscall.startsWith("spawn");
  console.error(
    missing
      ? `${error.path} is missing. Install Debian 12's emscripten, libeigen3-dev and zopfli.`
      : error.message,
  );
  process.exitCode = 1;
} finally {
  rmSync(folder, { recursive: true, force: true });
}
