import { readdirSync, readFileSync, realpathSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { beforeAll, describe, expect, inject, it } from "vitest";
import { entryPoints, publishedPackages } from "../checks/packages.js";
import { ROOT } from "../launch/tools.mjs";
import { expectDisc } from "./expect-disc.js";
import { createProject, run, tarballsFor, tool } from "./project.js";

const MAJORS = [20, 22, 24];
const LOADERS = MAJORS.flatMap((major) => ["import", "require"].map((how) => ({ major, how })));
const scratch = inject("scratch");
const node = (major: number): string => join(scratch, "nodes", "node_modules", `node${major}`, "bin", "node");

beforeAll(async () => {
  const binaries = MAJORS.map(
    (major) => `node${major}@npm:node-${process.platform}-${process.arch}@${major}`,
  );
  await createProject(join(scratch, "nodes"), ["--no-bin-links", ...binaries]);
  for (const major of MAJORS) expect(await run(scratch, node(major), "--version")).toContain(`v${major}.`);
});

function installing(name: string, specs: string[]): string {
  const folder = join(scratch, name);
  beforeAll(() => createProject(folder, specs).then(() => {}));
  return folder;
}

function checkCommand(folder: string): void {
  const args = ["project", "examples/disc.dat-s", "--target", "examples/disc.target", "--json"];
  const bin = join(folder, "node_modules", ".bin", "sdproj");
  it.each(MAJORS)("projects from the command line on Node %i", async (major) => {
    expectDisc(await run(folder, node(major), realpathSync(bin), ...args), "wasm", { withPoint: false });
  });
  it("runs as a command, and writes a report", async () => {
    expectDisc(await run(folder, bin, ...args, "--report", "disc.html"), "wasm", { withPoint: false });
    expect(readFileSync(join(folder, "disc.html"), "utf8")).toContain("Eigenvalues of X");
  });
}

function checkLibrary(folder: string, route: string, backend: string): void {
  it.each(LOADERS)(`projects through ${route} by $how on Node $major`, async ({ major, how }) => {
    expectDisc(await run(folder, node(major), "project.cjs", how, route), backend);
  });
}

function checkFacade(folder: string): void {
  checkLibrary(folder, "sdproj", "wasm");
  checkLibrary(folder, "worker", "wasm");
  checkLibrary(folder, "openblas", "openblas");
  it("has types for both module systems", async () => {
    const source = `import { type Problem, project } from "sdproj";
      import { createWorkerSolver } from "sdproj/worker";
      export const both = (problem: Problem) => [project(problem), createWorkerSolver().solve(problem)];
      // @ts-expect-error
      project("no problem");`;
    for (const file of ["typed.mts", "typed.cts"]) writeFileSync(join(folder, file), source);
    await run(folder, tool("tsc"), "--noEmit", "--strict", "--module", "node16", "typed.mts", "typed.cts");
  });
}

/** The URL is refused by the queue's package, if that is there. */
async function expectWorkerToSay(folder: string, message: string): Promise<void> {
  const bin = join(folder, "node_modules", ".bin", "sdproj");
  await expect(run(folder, bin, "worker", "--queue", "nowhere")).rejects.toThrow(message);
}

describe("the command line's tarballs", () => {
  const folder = installing("cli", tarballsFor("@sdproj/cli"));
  checkCommand(folder);
  it("bring no queue", () => expectWorkerToSay(folder, "npm install @sdproj/queue"));
});

describe("sdproj's tarballs", () => checkFacade(installing("facade", tarballsFor("sdproj"))));

describe("the projector's tarballs", () => {
  const folder = installing("projector", tarballsFor("@sdproj/projector"));
  checkLibrary(folder, "projector", "js");
  it("bring no wasm and no koffi", () => {
    const files = readdirSync(join(folder, "node_modules"), { recursive: true, encoding: "utf8" });
    expect(files).toContain(join("@sdproj", "projector", "package.json"));
    expect(files.filter((file) => /wasm|koffi/.test(file))).toEqual([]);
  });
});

describe("the git repository", () => {
  const folder = installing("git", [`git+${pathToFileURL(ROOT).href}`]);
  checkCommand(folder);
  checkFacade(folder);
  it("has the queue", () => expectWorkerToSay(folder, "the queue's URL must be"));
});

describe("every entry point", () => {
  const specifiers = publishedPackages()
    .flatMap(entryPoints)
    .map((entry) => entry.specifier);
  const script = `(async () => {
    for (const name of ${JSON.stringify(specifiers)}) {
      require("node:assert").deepStrictEqual(Object.keys(require(name)).sort(), Object.keys(await import(name)), name);
    }
  })()`;
  it.each(MAJORS)("exports the same by import and require on Node %i, and prints nothing", async (major) => {
    expect(await run(inject("everything"), node(major), "--input-type=commonjs", "--eval", script)).toBe("");
  });
});
