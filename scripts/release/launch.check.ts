import { join } from "node:path";
import { expect, it } from "vitest";
import { ROOT } from "../launch/tools.mjs";
import { expectDisc } from "./expect-disc.js";
import { run } from "./project.js";

const examples = join(ROOT, "examples");

it("npm start reads paths from where the user stands, and prints only the result", async () => {
  const args = ["project", "disc.dat-s", "--target", "disc.target", "--json"];
  expectDisc(await run(examples, "npm", "start", "--", ...args), "wasm", { withPoint: false });
});

it("npm start passes the exit code on", async () => {
  const failed = run(examples, "npm", "start", "--", "project", "missing.dat-s");
  await expect(failed).rejects.toMatchObject({ cause: { code: 2 } });
});
