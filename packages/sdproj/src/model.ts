import { Model as BaseModel, type Solver } from "@sdproj/model";
import { defaultSolver } from "./solvers.js";

/** A problem written in named variables. It is solved on the default backend unless it is given a solver. */
export class Model extends BaseModel {
  constructor(solver: Solver = defaultSolver) {
    super(solver);
  }
}
