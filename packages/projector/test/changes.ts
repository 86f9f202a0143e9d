import { permute, plantedVariant, Random, toDense, toSparse } from "@sdproj/fixtures";

// Each takes a planted problem to another whose projection and dimensions follow from the first's.

const powers = (random, count, spread) =>
  Array.from({ length: count }, () => 10 ** random.uniform(-spread / 2, spread / 2));
const times = (M, factor) => M.map((block) => block.map((value) => value * factor));
const zerosLike = (M) => times(M, 0);

function scaleRows(planted, seed) {
  const { blocks, C, A, b } = toDense(planted.problem);
  const r = powers(new Random(seed), b.length, 8);
  const inUnits = ({ X, y }) => ({ X, y: y.map((value, k) => value / r[k]) });
  return {
    ...planted,
    problem: toSparse({
      blocks,
      C,
      A: A.map((row, k) => times(row, r[k])),
      b: b.map((value, k) => value * r[k]),
    }),
    target: inUnits(planted.target),
    answer: inUnits(planted.answer),
    weights: { ...planted.weights, y: r.map((factor) => factor ** 2) },
  };
}

function scaleColumns(planted, seed) {
  const { blocks, C, A, b } = toDense(planted.problem);
  const random = new Random(seed + 1);
  const d = blocks.map(({ kind, size }) => powers(random, kind === "psd" ? 1 : size, 8));
  const scaled = (M, power) =>
    M.map((block, j) => block.map((value, i) => value * d[j][i % d[j].length] ** power));
  const inUnits = ({ X, y }) => ({ X: scaled(X, -1), y });
  const X = blocks.map(({ kind }, j) => (kind === "psd" ? d[j][0] ** 2 : d[j].map((factor) => factor ** 2)));
  return {
    ...planted,
    problem: toSparse({ blocks, C: scaled(C, 1), A: A.map((row) => scaled(row, 1)), b }),
    target: inUnits(planted.target),
    answer: inUnits(planted.answer),
    weights: { ...planted.weights, X },
    original: (M) => scaled(M, 1),
  };
}

function shuffle(planted, seed) {
  const { problem, forward } = permute(planted.problem, seed);
  return { ...planted, problem, target: forward(planted.target), answer: forward(planted.answer) };
}

/** The two copies share the multiplier, and each weighs double. */
function repeatRow(planted) {
  const { blocks, C, A, b } = toDense(planted.problem);
  const shared = ({ X, y }) => ({ X, y: Float64Array.from([y[0] / 2, ...y.slice(1), y[0] / 2]) });
  return {
    ...planted,
    problem: toSparse({ blocks, C, A: [...A, A[0]], b: Float64Array.from([...b, b[0]]) }),
    target: shared(planted.target),
    answer: shared(planted.answer),
    weights: { y: [2, ...b.slice(1).fill(1), 2] },
    dualDimension: planted.dualDimension + 1,
  };
}

function addUnrelatedBlock(planted, seed) {
  const other = plantedVariant(seed % 2 ? "linear" : "interior", seed);
  const [one, two] = [planted, other].map(({ problem }) => toDense(problem));
  const joined = (key) => ({
    X: [...planted[key].X, ...times(other[key].X, 1e10)],
    y: Float64Array.from([...planted[key].y, ...other[key].y]),
  });
  const A = [
    ...one.A.map((row) => [...row, ...zerosLike(two.C)]),
    ...two.A.map((row) => [...zerosLike(one.C), ...row]),
  ];
  const b = Float64Array.from([...one.b, ...two.b.map((value) => value * 1e10)]);
  return {
    problem: toSparse({ blocks: [...one.blocks, ...two.blocks], C: [...one.C, ...two.C], A, b }),
    target: joined("target"),
    answer: joined("answer"),
    primalDimension: planted.primalDimension + other.primalDimension,
    dualDimension: planted.dualDimension + other.dualDimension,
    original: (M) => M.slice(0, one.blocks.length),
  };
}

/** Adds one scalar variable, with these coefficients in the rows. It has no weight. */
function addScalar(planted, { blocks, C, A, b }, column, cost, value) {
  const longer = ({ X, y }) => ({
    X: [...X, Float64Array.of(value)],
    y: Float64Array.from(b, (_, k) => y[k] ?? 0),
  });
  return {
    ...planted,
    problem: toSparse({
      blocks: [...blocks, { kind: "diagonal", size: 1 }],
      C: [...C, Float64Array.of(cost)],
      A: A.map((row, k) => [...row, Float64Array.of(column[k])]),
      b,
    }),
    target: longer(planted.target),
    answer: longer(planted.answer),
    original: (M) => M.slice(0, -1),
  };
}

/** X_00 <= 1e10, whose slack is aimed at its value in the answer. */
function addRemoteBound(planted) {
  const dense = toDense(planted.problem);
  const row = zerosLike(dense.C);
  row[0][0] = 1;
  const bounded = { ...dense, A: [...dense.A, row], b: Float64Array.from([...dense.b, 1e10]) };
  const changed = addScalar(planted, bounded, [...dense.b.map(() => 0), 1], 0, 1e10 - planted.answer.X[0][0]);
  return { ...changed, weights: { X: [...dense.blocks.map(() => 1), 0] } };
}

/** A variable that could relax every row, at a cost of 1e10. */
function addPenalty(planted, seed) {
  const dense = toDense(planted.problem);
  return addScalar(planted, dense, new Random(seed).normals(dense.b.length, 1), 1e10, 0);
}

export const CHANGES = {
  "scaling rows": scaleRows,
  "scaling columns": scaleColumns,
  "scaling both": (planted, seed) => scaleColumns(scaleRows(planted, seed), seed),
  permuting: shuffle,
  "repeating a row": repeatRow,
  "adding an unrelated block of size 1e10": addUnrelatedBlock,
  "adding a bound of 1e10": addRemoteBound,
  "adding a penalty of 1e10": addPenalty,
};
