import type { Suite } from "../suite.js";

/** Each is loaded when it is asked for, so that the timing commands start without them. */
export const SUITES: Record<string, () => Promise<Suite>> = {
  known: async () => (await import("./known.js")).known,
  "known-path": async () => (await import("./known.js")).knownPath,
  "known-lin": async () => (await import("./known.js")).knownLin,
  planted: async () => (await import("./planted.js")).planted,
  "planted-stress": async () => (await import("./planted.js")).plantedStress,
  "planted-programs": async () => (await import("./planted-programs.js")).plantedPrograms,
  "sdplib-solve": async () => (await import("./sdplib-solve.js")).sdplibSolve,
  "sdplib-least-norm": async () => (await import("./sdplib-least-norm.js")).sdplibLeastNorm,
  "sdplib-project": async () => (await import("./sdplib-project.js")).sdplibProject,
  "sdplib-engines": async () => (await import("./sdplib-engines.js")).sdplibEngines,
  degenerate: async () => (await import("./degenerate.js")).degenerate,
  qp: async () => (await import("./programs-solve.js")).solveSuite("qp"),
  cblib: async () => (await import("./programs-solve.js")).solveSuite("cblib"),
  netlib: async () => (await import("./programs-solve.js")).solveSuite("netlib"),
  "qp-project": async () => (await import("./programs-project.js")).projectSuite("qp"),
  "cblib-project": async () => (await import("./programs-project.js")).projectSuite("cblib"),
  "netlib-project": async () => (await import("./programs-project.js")).projectSuite("netlib"),
  cbf: async () => (await import("./formats.js")).cbf,
  "sdpa-dialects": async () => (await import("./formats.js")).sdpaDialects,
  correlation: async () => (await import("./correlation.js")).correlation,
  "nearcorr-cost": async () => (await import("./nearcorr-cost.js")).nearcorrCost,
};
