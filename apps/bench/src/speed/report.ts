import { cpus, totalmem, type } from "node:os";
import { markdownTable } from "../table.js";
import type { PartReport } from "./part.js";

/** What a reader needs to know of the machine, to judge the figures. */
export function describeMachine(): string {
  const processors = cpus();
  const { OPENBLAS_CORETYPE: kernel } = process.env;
  return [
    `${processors.length} x ${processors[0]?.model.trim()}`,
    `${Math.round(totalmem() / 2 ** 30)} GiB`,
    type(),
    `Node ${process.versions.node}`,
    ...(kernel ? [`OPENBLAS_CORETYPE=${kernel}`] : []),
  ].join(", ");
}

export function formatPart(name: string, { tables, goals, notes = [] }: PartReport): string {
  const verdicts = goals.map(({ goal, figure, met }) => ({ goal, figure, verdict: met ? "met" : "MISSED" }));
  const sections = Object.entries({ ...tables, Goals: verdicts })
    .filter(([, rows]) => rows.length > 0)
    .map(([title, rows]) => `${title}:\n\n${markdownTable(rows)}`);
  return `${[`## ${name}`, ...notes, ...sections].join("\n\n")}\n`;
}
