import { join } from "node:path";
import { expect, it } from "vitest";
import { expectDisc } from "./expect-disc.js";
import { run } from "./project.js";

const programs = join(import.meta.dirname, "programs");

it("npm start reads paths from where the user stands, and prints only the result", async () => {
  const args = ["project", "disc.dat-s", "--target", "disc.target", "--json"];
  expectDisc(await run(programs, "npm", "start", "--silent", "--", ...args), "wasm", { withPoint: false });
});

it("npm start passes the exit code on", async () => {
  const failed = run(programs, "npm", "start", "--", "project", "missing.dat-s");
  await expect(failed).rejects.toMatchObject({ cause: { code: 2 } });
});
