import { cpSync, existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { beforeAll, describe, expect, inject, it } from "vitest";
import { ROOT } from "../launch/tools.mjs";
import { run, tool } from "./project.js";

const FENCE = /^( *)```([^\n]*)\n(.*?)^\1```$/gms;

const files = (await run(ROOT, "git", "ls-files", "*.md")).trim().split("\n");
const pages = files.map((file) => ({ file, text: readFileSync(join(ROOT, file), "utf8") }));
const blocks = pages.flatMap(({ file, text }) =>
  [...text.matchAll(FENCE)]
    .filter(([, , language]) => language.trim() === "ts")
    .map(({ 3: code, index }) => {
      const line = text.slice(0, index).split("\n").length;
      return { place: `${file}:${line}`, module: `${file.replaceAll("/", "-")}-${line}.mts`, code };
    }),
);

describe("the code in the docs", () => {
  const folder = join(inject("everything"), "docs");

  beforeAll(() => {
    mkdirSync(folder);
    cpSync(join(ROOT, "examples"), join(folder, "examples"), { recursive: true });
    for (const { module, code } of blocks) writeFileSync(join(folder, module), code);
  });

  it("has the right types", async () => {
    expect(blocks.map((block) => block.place)).toContainEqual(expect.stringMatching(/^README/));
    const settings = ["--noEmit", "--strict", "--skipLibCheck", "--module", "nodenext", "--target", "es2023"];
    const node = ["--types", "node", "--typeRoots", join(ROOT, "node_modules", "@types")];
    await run(folder, tool("tsc"), ...settings, ...node, ...blocks.map((block) => block.module));
  });

  it.each(blocks)("runs: $place", async ({ module }) => {
    await run(folder, tool("tsx"), module);
  });
});

it("links only to files that exist", () => {
  const broken = pages.flatMap(({ file, text }) =>
    [
      ...text
        .replace(FENCE, "")
        .replace(/`[^`\n]*`/g, "")
        .matchAll(/\]\((?!\w+:|#)([^)#\s]+)/g),
    ]
      .filter(([, target]) => !existsSync(join(ROOT, dirname(file), target)))
      .map(([, target]) => `${file}: ${target}`),
  );
  expect(broken).toEqual([]);
});
