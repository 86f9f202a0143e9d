import { join, relative } from "node:path";
import { cruise, type IForbiddenRuleType } from "dependency-cruiser";
import extractTSConfig from "dependency-cruiser/config-utl/extract-ts-config";
import { ROOT } from "../launch/tools.mjs";
import { type Package, workspacePackages } from "./packages.js";

const BASE = ["linalg", "model"];
const SOLVERS = [...BASE, "cones", "kkt", "ipm", "central-path", "projector"];
/** What each package's source may import from the workspace. docs/architecture.md explains the layers. */
const LIBRARIES: Record<string, string[]> = {
  linalg: [],
  model: [],
  "eigen-wasm": BASE,
  openblas: BASE,
  io: BASE,
  report: BASE,
  fixtures: BASE,
  cones: BASE,
  kkt: [...BASE, "cones"],
  ipm: [...BASE, "kkt"],
  "central-path": [...BASE, "cones", "kkt", "ipm"],
  projector: [...BASE, "cones", "kkt", "ipm", "central-path"],
  sdproj: [...SOLVERS, "eigen-wasm", "openblas", "io"],
  queue: [...BASE, "projector", "sdproj"],
};
const PUBLISHED = Object.keys(LIBRARIES).filter((name) => name !== "fixtures");
const APPS: Record<string, string[]> = {
  cli: PUBLISHED,
  playground: PUBLISHED,
  bridge: [...BASE, "sdproj"],
  bench: [...PUBLISHED, "fixtures"],
};
/** The sources that may load Node's modules. No other may load these in turn. */
const NODE_ONLY =
  "^(packages/(openblas|queue)|apps/(cli|bridge|bench))/|^packages/sdproj/src/(openblas|worker/node)";
/** Type imports and `import()` load nothing up front. */
const LOADED = { dynamic: false, dependencyTypesNot: ["type-only" as const] };

const RULES: IForbiddenRuleType[] = [
  {
    name: "reaches out of its package",
    from: { path: "^([^/]+/[^/]+)/" },
    to: { dependencyTypes: ["local"], dependencyTypesNot: ["aliased"], pathNot: "^$1/" },
  },
  {
    name: "is not among its dependencies",
    from: {},
    to: {
      dependencyTypes: ["npm-no-pkg", "npm-unknown", "unknown", "undetermined"],
      dependencyTypesNot: ["aliased"],
    },
  },
  {
    name: "needs Node on the main path",
    from: { pathNot: NODE_ONLY },
    to: { ...LOADED, dependencyTypes: ["core"] },
  },
  {
    name: "needs Node on the main path",
    from: { path: "^packages/", pathNot: NODE_ONLY },
    to: { ...LOADED, path: NODE_ONLY },
  },
];

/** One line for each import or declared dependency that goes against the table. */
export async function dependencyFaults(root: string = ROOT): Promise<string[]> {
  const faults: string[] = [];
  const forbidden = [...RULES];
  const sources: string[] = [];
  for (const item of workspacePackages(root)) {
    const name = shortName(item.manifest.name) ?? item.manifest.name;
    const allowed = LIBRARIES[name] ?? APPS[name];
    if (!allowed) faults.push(`${name} is not in the dependency table`);
    const declared = declaredSiblings(item);
    for (const other of declared)
      if (allowed && !allowed.includes(other)) faults.push(`${name} may not depend on ${other}`);
    // The table is applied to what is declared, so an import has only to be declared.
    const source = `${relative(root, item.folder)}/src`;
    const to = {
      path: "^packages/",
      pathNot: `^packages/(${[name, ...declared].join("|")})/`,
      dependencyTypes: ["aliased" as const],
    };
    forbidden.push({ name: "is not among its dependencies", from: { path: `^${source}/` }, to });
    sources.push(source);
  }

  const tsConfig = join(root, "tsconfig.json");
  const { output } = await cruise(
    sources,
    {
      baseDir: root,
      validate: true,
      ruleSet: { forbidden },
      doNotFollow: { path: "node_modules" },
      tsPreCompilationDeps: true,
      tsConfig: { fileName: tsConfig },
      enhancedResolveOptions: { exportsFields: ["exports"], conditionNames: ["import", "node", "types"] },
    },
    undefined,
    { tsConfig: extractTSConfig(tsConfig) },
  );
  if (typeof output === "string") throw new Error(output);
  return [...faults, ...output.summary.violations.map(({ from, to, rule }) => `${from}: ${to} ${rule.name}`)];
}

function declaredSiblings({ manifest }: Package): string[] {
  const { dependencies, optionalDependencies, peerDependencies, peerDependenciesMeta } = manifest;
  const declared = { ...dependencies, ...optionalDependencies, ...peerDependencies, ...peerDependenciesMeta };
  return Object.keys(declared).flatMap((name) => shortName(name) ?? []);
}

function shortName(name: string): string | undefined {
  return name === "sdproj" ? name : /^@sdproj\/(.+)/.exec(name)?.[1];
}
