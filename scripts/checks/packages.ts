import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { ROOT, readManifest } from "../launch/tools.mjs";

export interface Manifest {
  name: string;
  version: string;
  private?: boolean;
  exports?: Record<string, { import?: { types: string } }>;
  dependencies?: Record<string, string>;
  optionalDependencies?: Record<string, string>;
  peerDependencies?: Record<string, string>;
  readonly peerDependenciesMeta?: Record<string, { readonly optional?: boolean }>;
}

export interface Package {
  /** Absolute. */
  folder: string;
  manifest: Manifest;
}

export function workspacePackages(root: string = ROOT): Package[] {
  return ["packages", "apps"]
    .flatMap((group) => readdirSync(join(root, group)).map((name) => join(root, group, name)))
    .filter((folder) => existsSync(join(folder, "package.json")))
    .map((folder) => ({ folder, manifest: readManifest(folder) }));
}

export function publishedPackages(): Package[] {
  return workspacePackages().filter(({ manifest }) => !manifest.private);
}

/** What a user can import from a package, each with its declaration file. */
export function entryPoints({ folder, manifest }: Package): { specifier: string; types: string }[] {
  return Object.entries(manifest.exports ?? {}).flatMap(([path, target]) =>
    target.import
      ? [{ specifier: manifest.name + path.slice(1), types: join(folder, target.import.types) }]
      : [],
  );
}

/** A package's or entry point's name as it appears in a file name. */
export function slug(name: string): string {
  return name.replace("@", "").replaceAll("/", "-");
}
