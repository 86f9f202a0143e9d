import { requireList, requireObject } from "../checks.js";
import { DEFAULT_TOLERANCE } from "../options.js";
import { requireChoice } from "../validate.js";
import { coneBasis, quadraticKind } from "./cone-basis.js";
import { constraintAt, formAt, lagrangianGradient } from "./evaluate.js";
import { dot, maxAbs } from "./numbers.js";
import type { Bounds, Program, ProgramCertificate, ProgramDuals, ProgramValues } from "./program.js";
import { interval, senseSign, zeroValues } from "./shape.js";
import { ShrinkingFace } from "./shrinking-face.js";
import { validatePoint, validateProgram } from "./validate-program.js";

/** A step before the last proves something only if it is exact, so it may miss by rounding alone. */
const STEP_ROUNDING = 1e-10;

/** A certificate's step: a number for each scalar and linear constraint, and a matrix for each cone. */
interface Step {
  readonly numbers: number[];
  readonly matrices: ArrayLike<number>[];
  /** What the step proves, before the bounds take their share. It has to end up positive in the last step. */
  readonly gain: number;
}

/** Checks, on the program's own data, that a certificate proves what it claims. */
export function verifyProgramCertificate(
  program: Program,
  certificate: ProgramCertificate,
  tolerance = DEFAULT_TOLERANCE,
): { valid: boolean; message: string } {
  validateProgram(program);
  requireObject("the certificate", certificate);
  const { kind } = certificate;
  requireChoice("the certificate's kind", kind ?? "", [
    "dual_ray",
    "primal_ray",
    "reduction",
    "primal_reduction",
  ]);
  if (kind === "reduction" || kind === "primal_reduction")
    requireList("the certificate's steps", certificate.steps);
  const usesDuals = kind === "dual_ray" || kind === "reduction";
  const steps = usesDuals
    ? (kind === "dual_ray" ? [certificate.duals] : certificate.steps).map((step) => dualStep(program, step))
    : (kind === "primal_ray" ? [certificate] : certificate.steps).map((step) => primalStep(program, step));
  const fault = findFault(program, steps, usesDuals, tolerance);
  const claim = usesDuals ? "no point satisfies the constraints" : "no duals are feasible";
  if (fault) return { valid: false, message: `The certificate does not prove that ${claim}: ${fault}.` };
  return { valid: true, message: `The certificate proves that ${claim}.` };
}

function findFault(
  program: Program,
  steps: Step[],
  usesDuals: boolean,
  tolerance: number,
): string | undefined {
  const linear = program.constraints.filter((constraint) => constraint.kind === "linear");
  const bounds: Bounds[] = [...program.scalars, ...linear];
  const intervals = bounds.map(interval);
  if (usesDuals && intervals.some(([lower, upper]) => lower > upper)) return undefined;
  const faces = steps[0]?.matrices.map((M) => new ShrinkingFace(Math.round(Math.sqrt(M.length))));
  for (const [index, step] of steps.entries()) {
    const zero = STEP_ROUNDING * maxAbs([step.numbers, ...step.matrices]);
    let { gain } = step;
    let size = Math.abs(gain);
    let violation = faces.reduce((most, face, k) => Math.max(most, face.violation(step.matrices[k])), 0);
    for (const [k, value] of step.numbers.entries()) {
      // A dual needs a bound to lean on. A direction must not run into one.
      const side = value > 0 === usesDuals ? 0 : 1;
      const bound = intervals[k][side];
      if (Number.isFinite(bound) !== usesDuals) violation = Math.max(violation, Math.abs(value));
      else if (usesDuals) [gain, size] = [gain + value * bound, size + Math.abs(value * bound)];
      // The step pins the value to that bound, or shows that the other bound's dual is zero.
      if (Math.abs(value) > zero) intervals[k][1 - side] = bound;
    }
    if (index === steps.length - 1) {
      if (!(gain > Number.EPSILON * size * bounds.length)) return "it ends in no contradiction";
      return violation <= tolerance * gain
        ? undefined
        : `it misses its cones by ${(violation / gain).toExponential(1)}`;
    }
    if (violation > zero || gain < -STEP_ROUNDING * size) return `step ${index + 1} does not hold`;
    for (const [k, face] of faces.entries()) face.shrink(step.matrices[k], zero);
  }
  return "it has no steps";
}

function dualStep(program: Program, duals: ProgramDuals): Step {
  validatePoint("the certificate", program, { duals: duals ?? [] });
  const reduced = lagrangianGradient({ ...program, sense: "minimize", objective: {} }, duals);
  const constants = program.constraints.map((constraint) => constraintAt(program, constraint, {}));
  return collect(program, reduced, duals, -constants.reduce((sum, part, k) => sum + dot(part, duals[k]), 0));
}

function primalStep(program: Program, given: ProgramValues): Step {
  requireObject("a step of the certificate", given);
  const direction = { ...zeroValues(program), ...given };
  validatePoint("the certificate", program, direction);
  const changes = program.constraints.map((constraint) => constraintAt(program, constraint, direction, true));
  return collect(
    program,
    direction,
    changes,
    -senseSign(program) * formAt(program, program.objective, direction, true),
  );
}

function collect(program: Program, variables: ProgramValues, constraints: ProgramDuals, gain: number): Step {
  const step: Step = { numbers: Array.from(variables.scalars), matrices: [...variables.matrices], gain };
  for (const [k, constraint] of program.constraints.entries()) {
    const { kind } = constraint;
    if (kind === "linear") step.numbers.push(constraints[k][0]);
    else
      step.matrices.push(
        kind === "psd" ? constraints[k] : coneMatrix(quadraticKind(constraint), constraints[k]),
      );
  }
  return step;
}

/** The matrix that is psd exactly when v is in the cone. */
function coneMatrix(kind: "second_order" | "rotated", v: ArrayLike<number>): Float64Array {
  const { order, matrix } = coneBasis({ kind, size: v.length });
  const M = new Float64Array(order * order);
  for (let k = 0; k < v.length; k++) {
    for (const [i, j, value] of matrix(k)) M[j * order + i] = M[i * order + j] += value * v[k];
  }
  return M;
}
