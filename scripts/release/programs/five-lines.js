import { createProblem, project } from "sdproj";

const problem = createProblem({ blocks: [3], C: [[0, 0, 1]], A: [[[1, 1, 1]]], b: [1] });
const result = await project(problem, { target: { X: [[1.1, 0.8, 0, 0.8, -0.1, 0, 0, 0, 0]] } });
document.body.textContent = JSON.stringify({ ...result, X: [...result.X[0]] });
