import { spawn } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, onTestFinished } from "vitest";
import { bin } from "../package.json";

/** These tests drive the built program, as users do. `npm test` builds it. */
export const PROGRAM = fileURLToPath(new URL(`../${bin.sdproj}`, import.meta.url));

export const lines = (...all) => `${all.join("\n")}\n`;

/**
 * Maximize 2 (X11 + X22) with trace X = 1, for a 3 x 3 X. The optima are the 2 x 2 matrices of trace 1, a disc
 * around I / 2, and the file's dual solution is 2.
 */
export const DISC = lines(
  "1",
  "1",
  "3",
  "1",
  "0 1 1 1 2",
  "0 1 2 2 2",
  "1 1 1 1 1",
  "1 1 2 2 1",
  "1 1 3 3 1",
);
/** Its projection is diag(0.75, 0.25, 0). */
export const DISC_TARGET = lines("5", "2 1 1 1 0.5");

/** Maximize a + b + 10 with a + b <= 2. The optima are the segment from (2, 0) to (0, 2). */
export const SEGMENT = lines(
  ...[
    "NAME",
    "OBJSENSE",
    " MAX",
    "ROWS",
    " N GAIN",
    " L CAP",
    "COLUMNS",
    " a GAIN 1 CAP 1",
    " b GAIN 1 CAP 1",
  ],
  ...["RHS", " R CAP 2 GAIN -10", "ENDATA"],
);

/** An empty folder with these files, in which to run the program. It is removed after the test. */
export function workspace(files = {}, test = { onTestFinished }, env = {}) {
  const folder = mkdtempSync(join(tmpdir(), "sdproj-cli-"));
  test.onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  const path = (name) => join(folder, name);
  const write = (name, content) => writeFileSync(path(name), content);
  for (const [name, content] of Object.entries(files)) write(name, content);

  const start = (command, input = "") => {
    const child = spawn(process.execPath, [PROGRAM, ...command.split(" ").filter(Boolean)], {
      cwd: folder,
      env: { ...process.env, ...env },
    });
    test.onTestFinished(() => void child.kill("SIGKILL"));
    const text = { stdout: "", stderr: "" };
    for (const name of Object.keys(text)) {
      child[name].setEncoding("utf8").on("data", (chunk) => {
        text[name] += chunk;
      });
    }
    child.stdin.end(input);
    const ended = new Promise((resolve) =>
      child.on("close", (code, signal) => resolve({ code, signal, ...text })),
    );
    return { child, ended, text };
  };
  const run = (command, input?) => start(command, input).ended;
  return {
    path,
    write,
    start,
    run,
    read: (name) => readFileSync(path(name), "utf8"),
    list: (name = "") => readdirSync(path(name)).sort(),
    async json(command, expectedCode = 0, input?) {
      const { code, stdout, stderr } = await run(`${command} --json`, input);
      expect(code, stderr + stdout).toBe(expectedCode);
      return JSON.parse(stdout);
    },
  };
}

export const near = (value) => expect.closeTo(value, 6);

export const records = (text) =>
  text
    .trimEnd()
    .split("\n")
    .map((line) => JSON.parse(line));
