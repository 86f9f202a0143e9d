import {
  type AffineForm,
  type Program,
  type ProgramConstraint,
  type ProgramScalar,
  packTerms,
} from "@sdproj/model";
import { EntryTable } from "../entry-table.js";
import { boundedRow, boundedScalar, type MatrixTerm, NO_TERMS } from "../forms.js";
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
  const cones = file.VAR.filter(isNonlinear);
  const index = new Int32Array(cones.length > 0 ? scalars.length : 0).map((_, j) => j);
  const ones = new Float64Array(index.length).fill(1);
  const variableCones = cones.map((cone) => {
    const forms: AffineForm[] = [];
    for (let j = cone.start; j < cone.start + cone.size; j++)
      forms.push(packTerms({}, index, ones, j, j + 1));
    return coneConstraint(cone, `cone${cone.start}`, forms, file);
  });
  return {
    sense: file.sense,
    objective: Object.assign(collectForms(file, "OBJ", 1)[0], { constant: file.objectiveConstant }),
    scalars,
    matrices: file.PSDVAR.map((size, j) => ({ name: `X${j}`, size })),
    constraints: rowConstraints.concat(matrixInequalities(file), variableCones),
  };
}

function isNonlinear(cone: Cone): boolean {
  return !LINEAR_CONES[cone.name];
}

function collectForms({ coordinates }: CbfFile, prefix: "OBJ" | "", count: number): AffineForm[] {
  const withTerms = (coordinates.get(`${prefix}ACOORD`) ?? new EntryTable()).termsByRow(count);
  const constants = new Float64Array(count);
  coordinates.get(`${prefix}BCOORD`)?.forEach((i, _j, _row, _col, value) => {
    constants[i] = value;
  });
  const matrices = new Map<number, MatrixTerm[]>();
  coordinates.get(`${prefix}FCOORD`)?.forEach((i, j, row, col, value) => {
    if (!matrices.has(i)) matrices.set(i, []);
    matrices.get(i)?.push([j, row, col, value]);
  });
  return Array.from(constants, (constant, i) =>
    withTerms({ constant, matrices: matrices.get(i) ?? NO_TERMS }, i),
  );
}

function matrixInequalities({ coordinates, PSDCON }: CbfFile): ProgramConstraint[] {
  const numbers = PSDCON.map(() => new Map<number, number>());
  const entries = PSDCON.map((): [number, number, AffineForm][] => []);
  const forms: { constant: number; matrices: readonly never[] }[] = [];
  /** The number of the form at a position. */
  const formAt = (i: number, row: number, col: number): number => {
    const key = row * PSDCON[i] + col;
    let number = numbers[i].get(key);
    if (number === undefined) {
      number = forms.push({ constant: 0, matrices: NO_TERMS }) - 1;
      numbers[i].set(key, number);
      entries[i].push([row, col, forms[number]]);
    }
    return number;
  };
  const terms = new EntryTable();
  coordinates.get("HCOORD")?.forEach((i, j, row, col, value) => {
    terms.add(formAt(i, row, col), j, 0, 0, value, 0);
  });
  coordinates.get("DCOORD")?.forEach((i, _j, row, col, value) => {
    forms[formAt(i, row, col)].constant = value;
  });
  forms.forEach(terms.termsByRow(forms.length));
  return PSDCON.map((size, i) => ({ kind: "psd", name: `psd${i}`, size, entries: entries[i] }));
}
