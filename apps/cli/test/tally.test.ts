import { expect, it, onTestFinished, vi } from "vitest";
import { Tally } from "../src/batch/tally.js";

it("estimates the time left from this run's own jobs", () => {
  const now = vi.spyOn(performance, "now").mockReturnValue(0);
  onTestFinished(() => now.mockRestore());
  const tally = new Tally(14, ["optimal", "optimal", "optimal"]);
  expect(tally.progress()).toBe("3 of 14 jobs done");
  now.mockReturnValue(30_000);
  tally.add("optimal");
  expect(tally.progress()).toBe("4 of 14 jobs done, about 5 min left");
});
