import type { AffineForm, Program, ProgramConstraint, ProgramScalar } from "@sdproj/model";
import { boundedRow, boundedScalar, NO_TERMS, type OpenForm, openForm } from "../forms.js";
import { checkLastNumber } from "../text/cut-off.js";
import { decode, type ReadOptions, type Source } from "../text/decode.js";
import { type Cone, coneConstraint, LINEAR_CONES } from "./cbf-cones.js";
import { type CbfFile, countOf, parseCbf } from "./cbf-file.js";

/**
 * Reads a conic program in CBF. Its variables are named x0, x1, ... and X0, X1, ... (matrices). A constraint is
 * c0, c1, ... by its first row, psd0, psd1, ..., or cone0, cone1, ... by the first variable in a cone of variables.
 */
export function readCbf(source: Source, options: ReadOptions = {}): Program {
  const text = decode(source, options);
  const file = parseCbf(text, options);
  checkLastNumber(text, options);

  const scalars: ProgramScalar[] = [];
  for (const { name, size } of file.VAR) {
    const [lower, upper] = LINEAR_CONES[name] ?? LINEAR_CONES.F;
    for (let k = 0; k < size; k++) scalars.push(boundedScalar(`x${scalars.length}`, lower, upper));
  }
  const rows = collectForms(file, "", countOf(file, "CON"));
  const rowConstraints = file.CON.flatMap((cone): ProgramConstraint[] => {
    const forms = rows.slice(cone.start, cone.start + cone.size);
    if (isNonlinear(cone)) return [coneConstraint(cone, `c${cone.start}`, forms, file)];
    const [lower, upper] = LINEAR_CONES[cone.name];
    return cone.name === "F"
      ? []
      : forms.map((form, k) => boundedRow(`c${cone.start + k}`, form, lower, upper));
  });
  const variableCones = file.VAR.filter(isNonlinear).map((cone) => {
    const forms = Array.from(
      { length: cone.size },
      (_, k): AffineForm => ({ scalars: [[cone.start + k, 1]] }),
    );
    return coneConstraint(cone, `cone${cone.start}`, forms, file);
  });
  return {
    sense: file.sense,
    objective: { ...collectForms(file, "OBJ", 1)[0], constant: file.objectiveConstant },
    scalars,
    matrices: file.PSDVAR.map((size, j) => ({ name: `X${j}`, size })),
    constraints: rowConstraints.concat(matrixInequalities(file), variableCones),
  };
}

function isNonlinear(cone: Cone): boolean {
  return !LINEAR_CONES[cone.name];
}

function collectForms({ coordinates }: CbfFile, prefix: "OBJ" | "", count: number): AffineForm[] {
  const scalars = coordinates.get(`${prefix}ACOORD`)?.termsByRow(count);
  const constants = new Float64Array(count);
  coordinates.get(`${prefix}BCOORD`)?.forEach((i, _j, _row, _col, value) => {
    constants[i] = value;
  });
  const matrices = new Map<number, OpenForm["matrices"]>();
  coordinates.get(`${prefix}FCOORD`)?.forEach((i, j, row, col, value) => {
    if (!matrices.has(i)) matrices.set(i, []);
    matrices.get(i)?.push([j, row, col, value]);
  });
  return Array.from(constants, (constant, i) => ({
    constant,
    scalars: scalars?.[i] ?? NO_TERMS,
    matrices: matrices.get(i) ?? NO_TERMS,
  }));
}

function matrixInequalities({ coordinates, PSDCON }: CbfFile): ProgramConstraint[] {
  const entries = PSDCON.map(() => new Map<number, [number, number, OpenForm]>());
  const formAt = (i: number, row: number, col: number): OpenForm => {
    const key = row * PSDCON[i] + col;
    const entry = entries[i].get(key) ?? [row, col, openForm()];
    entries[i].set(key, entry);
    return entry[2];
  };
  coordinates.get("HCOORD")?.forEach((i, j, row, col, value) => {
    formAt(i, row, col).scalars.push([j, value]);
  });
  coordinates.get("DCOORD")?.forEach((i, _j, row, col, value) => {
    formAt(i, row, col).constant = value;
  });
  return PSDCON.map((size, i) => ({ kind: "psd", name: `psd${i}`, size, entries: [...entries[i].values()] }));
}
