import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { TestProject } from "vitest/node";
import { packTarballs } from "../launch/tarballs.mjs";
import { createProject } from "./project.js";

declare module "vitest" {
  interface ProvidedContext {
    /** A folder outside the checkout, removed afterwards. */
    scratch: string;
    /** A project in it with every published package installed. */
    everything: string;
  }
}

export default async function setup(project: TestProject): Promise<() => void> {
  const scratch = mkdtempSync(join(tmpdir(), "sdproj-release-"));
  project.provide("scratch", scratch);
  project.provide("everything", await createProject(join(scratch, "everything"), await packTarballs()));
  return () => rmSync(scratch, { recursive: true, force: true });
}
