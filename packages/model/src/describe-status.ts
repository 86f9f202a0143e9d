import type { Status } from "./result.js";

/** A status in plain words. */
export function describeStatus(status: Status, isProjection = false): string {
  switch (status) {
    case "optimal":
      return isProjection
        ? "Found the optimal solution nearest to the target."
        : "Found an optimal solution.";
    case "inaccurate":
      return "The best point found is not an optimum to rely on.";
    case "primal_infeasible":
      return "No point satisfies all the constraints.";
    case "dual_infeasible":
      return "No duals are feasible, which as a rule means that the objective is unbounded.";
    case "iteration_limit":
      return "Reached the iteration limit; this is the best point so far.";
    case "time_limit":
      return "Reached the time limit; this is the best point so far.";
    case "stalled":
      return "The solver made no more progress; this is the best point so far.";
    case "aborted":
      return "The run was aborted; this is the best point so far.";
  }
}
