import { existsSync, readdirSync, readFileSync } from "node:fs";
import { isBuiltin } from "node:module";
import { dirname, join, relative, resolve, sep } from "node:path";
import ts from "typescript";
import { type Package, workspacePackages } from "./packages.js";

/** What each package's source may import from the workspace. docs/architecture.md explains the layers. */
const LIBRARIES: Record<string, string[]> = {
  linalg: [],
  model: [],
  "eigen-wasm": ["linalg", "model"],
  openblas: ["linalg", "model"],
  io: ["linalg", "model"],
  report: ["linalg", "model"],
  fixtures: ["linalg", "model"],
  ipm: ["linalg", "model"],
  "central-path": ["linalg", "model", "ipm"],
  projector: ["linalg", "model", "ipm", "central-path"],
  sdproj: ["linalg", "model", "ipm", "central-path", "projector", "eigen-wasm", "openblas", "io"],
  queue: ["model", "projector", "sdproj"],
};
const PUBLISHED = Object.keys(LIBRARIES).filter((name) => name !== "fixtures");
const APPS: Record<string, string[]> = {
  cli: PUBLISHED,
  playground: PUBLISHED,
  bridge: ["sdproj"],
  bench: [...PUBLISHED, "fixtures"],
};
const NODE_ONLY = ["openblas", "queue", "cli", "bridge", "bench"];

/** One line for each import or declared dependency that goes against the table. */
export function dependencyFaults(root?: string): string[] {
  return workspacePackages(root).flatMap((item) => {
    const name = shortName(item.manifest.name) ?? item.manifest.name;
    const allowed = LIBRARIES[name] ?? APPS[name];
    if (!allowed) return [`${name} is not in the dependency table`];
    const { dependencies, optionalDependencies, peerDependencies, peerDependenciesMeta } = item.manifest;
    const declared = Object.keys({
      ...dependencies,
      ...optionalDependencies,
      ...peerDependencies,
      ...peerDependenciesMeta,
    });
    const forbidden = declared.filter(
      (other) => shortName(other) && !allowed.includes(shortName(other) as string),
    );
    return [
      ...forbidden.map((other) => `may not depend on ${other}`),
      ...importFaults(item, declared),
      ...(NODE_ONLY.includes(name) ? [] : nodeImports(join(item.folder, "src", "index.ts"), item.folder)),
    ].map((fault) => `${name}: ${fault}`);
  });
}

/** The table is applied to what is declared, so an import has only to be declared and to stay in its package. */
function importFaults({ folder, manifest }: Package, declared: string[]): string[] {
  const source = join(folder, "src");
  const files = existsSync(source) ? readdirSync(source, { recursive: true, encoding: "utf8" }) : [];
  return files
    .filter((file) => /\.[cm]?ts$/.test(file))
    .flatMap((file) =>
      ts
        .preProcessFile(readFileSync(join(source, file), "utf8"), true, true)
        .importedFiles.flatMap(({ fileName }) => {
          if (fileName.startsWith(".")) {
            const inside = resolve(source, dirname(file), fileName).startsWith(folder + sep);
            return inside ? [] : [`src/${file} reaches out of its package for ${fileName}`];
          }
          const owner = fileName.split("/", fileName.startsWith("@") ? 2 : 1).join("/");
          const known =
            isBuiltin(fileName) || owner.startsWith("#") || [manifest.name, ...declared].includes(owner);
          return known ? [] : [`src/${file} imports ${owner}, which is not among its dependencies`];
        }),
    );
}

/** Node's modules that loading `file` would load. Type imports and `import()` load nothing up front. */
function nodeImports(file: string, folder: string, seen = new Set<string>()): string[] {
  if (seen.has(file) || !existsSync(file)) return [];
  seen.add(file);
  const { statements } = ts.createSourceFile(file, readFileSync(file, "utf8"), ts.ScriptTarget.Latest);
  return statements.flatMap((node) => {
    const loads =
      (ts.isImportDeclaration(node) && !node.importClause?.isTypeOnly) ||
      (ts.isExportDeclaration(node) && !node.isTypeOnly);
    if (!loads || !node.moduleSpecifier) return [];
    const { text } = node.moduleSpecifier as ts.StringLiteral;
    if (isBuiltin(text)) return [`${relative(folder, file)} imports ${text} on the main path`];
    return text.startsWith(".")
      ? nodeImports(resolve(dirname(file), text.replace(/\.js$/, ".ts")), folder, seen)
      : [];
  });
}

function shortName(name: string): string | undefined {
  return name === "sdproj" ? name : /^@sdproj\/(.+)/.exec(name)?.[1];
}
