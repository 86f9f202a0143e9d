import { findConflict } from "@sdproj/model";
import { conflictLines } from "../display/conflict-text.js";
import type { OutputFlags, Settings } from "../flags.js";
import { examine } from "./examine.js";

export function conflict(path: string, flags: Settings & OutputFlags): Promise<void> {
  return examine("conflict", path, flags, async (program, solver, limits) => {
    const result = await findConflict(program, solver, limits);
    const { rows = [], bounds = [], irreducible } = result.conflict ?? {};
    const summary = { ...result, conflict: { rows, bounds, irreducible } };
    return { summary, lines: (backend) => conflictLines(result, backend) };
  });
}
