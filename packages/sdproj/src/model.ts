import { Model as BaseModel, type Solver } from "@sdproj/model";
import { withWarnings } from "./require-options.js";
import { defaultSolver } from "./solvers.js";

type Arguments<Method extends "solve" | "project" | "range" | "conflict"> = Parameters<BaseModel[Method]>;

/** A problem written in named variables. It is solved on the default backend unless it is given a solver. */
export class Model extends BaseModel {
  constructor(solver: Solver = defaultSolver) {
    super(solver);
  }

  override solve(...[options]: Arguments<"solve">): ReturnType<BaseModel["solve"]> {
    return withWarnings("a model's solve", options, () => super.solve(options));
  }

  override project(...[options]: Arguments<"project">): ReturnType<BaseModel["project"]> {
    return withWarnings("a model's project", options, () => super.project(options));
  }

  override range(...[subjects, options]: Arguments<"range">): ReturnType<BaseModel["range"]> {
    return withWarnings("a model's range", options, () => super.range(subjects, options));
  }

  override conflict(...[options]: Arguments<"conflict">): ReturnType<BaseModel["conflict"]> {
    return withWarnings("a model's conflict", options, () => super.conflict(options));
  }
}
