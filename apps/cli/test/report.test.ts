import { expect, it } from "vitest";
import { lines, SEGMENT, workspace } from "./support.js";

const MATRIX = lines("1,0.9,0.9", "0.9,1,-0.9", "0.9,-0.9,1");
/** A trace of -1. */
const INFEASIBLE = lines("1", "1", "2", "-1", "1 1 1 1 1", "1 1 2 2 1");

async function report(command, exitCode = 0) {
  const files = {
    m: MATRIX,
    all: "1\n1,1\n1,1,1\n",
    infeasible: INFEASIBLE,
    segment: SEGMENT,
    before: "a,5\n",
  };
  const { json, read } = workspace(files);
  const { message } = await json(`${command} --report r.html`, exitCode);
  const body = read("r.html").replace(/<style>.*?<\/style>/gs, "");
  const text = body
    .replace(/(<[^>]*>|\s)+/g, " ")
    .replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code));
  return { message, text, hasFigure: body.includes("<figure") };
}

it.each(["nearcorr m --fixed all", "project infeasible"])("gives only the reason for %s", async (command) => {
  const { message, text, hasFigure } = await report(command, 4);
  expect(text).toContain(`primal infeasible ${message}`);
  expect(text).not.toMatch(/distance|objective/);
  expect(hasFigure).toBe(false);
});

it("shows a repaired matrix's numbers beside the given ones", async () => {
  const { text } = await report("nearcorr m");
  expect(text).toContain("1 1 0.5 was 0.9 0.5 was 0.9");
  expect(text).not.toMatch(/dimension|rank/);
});

it("shows what moved from the target", async () => {
  expect((await report("project segment --target before")).text).toContain("a 5 2 -3 1 of 2 moved");
});
