import {
  agree,
  along,
  type ConformanceCase,
  DIFFERENCED,
  demand,
  derivative,
  dot,
  repeated,
  SIDES,
  times,
} from "./probe.js";

/** Identities of a logarithmically homogeneous barrier f* of the dual cone, and of its conjugate f. */
export const barrierCases: readonly ConformanceCase[] = [
  repeated("center is the central point with mu = 1", (probe) => {
    const { cone, center } = probe;
    const z = probe.output((out) => cone.center(new Float64Array(probe.m), out));
    agree("the dual center", z, center);
    agree("s'z", dot(center, z), cone.degree, 1e-14);
    agree("-grad f*(z)", probe.shadow(z), center, 1e-14);
  }),
  repeated("margin measures to the boundary along the center", (probe, draw) => {
    for (const side of SIDES) {
      if (probe.cone.degree === 0) {
        demand(probe.margin(probe.random(), side) === Infinity, "the margin of an equation is finite");
        continue;
      }
      agree("a multiple of the center's margin", probe.margin(times(draw - 5, probe.center), side), draw - 5);
      for (const margin of [1e-7, -1e-7]) {
        const [s, z] = SIDES.map((own) =>
          probe.spread(own === side ? probe.interior(side, margin) : probe.center),
        );
        demand(
          probe.cone.scale(s, z, 1, false) === margin > 0,
          `scale misjudged a ${side} margin of ${margin}`,
        );
      }
    }
  }),
  repeated("scale takes z to s, also near the boundary and near the central path", (probe, draw) => {
    const z = probe.interior("dual", 10 ** -(draw % 4));
    const central = times(10 ** -(draw % 4), probe.shadow(z));
    for (const offset of [0, 1e-9, 1e-6, 1e-3, 1]) {
      const s = along(central, offset, probe.interior("primal"));
      probe.scale(s, z);
      agree("H z", probe.multiply(z), s, 1e-9);
      agree("the corrector of a predictor", probe.corrector(0), s);
    }
  }),
  repeated("scale takes -grad f(s) to -grad f*(z)", (probe) => {
    const [z, other] = [probe.interior("dual"), probe.interior("dual")];
    const shadow = probe.shadow(z);
    probe.scale(probe.shadow(other), z);
    agree("H times -grad f(s)", probe.multiply(other), shadow, 1e-8);
  }),
  repeated("scale gives mu times the barrier's Hessian on the central path", (probe, draw) => {
    const [z, v] = [probe.interior("dual"), probe.random()];
    const slope = derivative((point) => probe.shadow(point), z, v);
    const dualOnly = draw % 2 === 1 && !probe.cone.isSymmetric;
    probe.scale(dualOnly ? probe.interior("primal") : times(0.2, probe.shadow(z)), z, 0.2, dualOnly);
    agree("H v", probe.multiply(v), times(-0.2, slope), DIFFERENCED);
  }),
  repeated("corrector has the barrier's third derivative", (probe) => {
    const [z, dz, v] = [probe.interior("dual"), probe.random(), probe.random()];
    const hessianTimesV = (point: Float64Array): Float64Array => {
      probe.scale(probe.shadow(point), point);
      return probe.multiply(v);
    };
    const third = derivative(hessianTimesV, z, dz);
    const ds = hessianTimesV(z);
    const term = along(probe.corrector(0.3, 0.8, ds, dz), -1, probe.corrector(0.3));
    agree("the second-order term", term, times(-0.4, third), DIFFERENCED);
  }),
  repeated("corrector aims at the right gap from any pair", (probe) => {
    const [s, z, dz] = [probe.interior("primal"), probe.interior("dual"), probe.random()];
    const ds = along(probe.interior("primal"), -1, s);
    probe.scale(s, z);
    const gap = dot(s, z) - 0.3 * probe.cone.degree + 0.8 * dot(ds, dz);
    agree("z'c", dot(z, probe.corrector(0.3, 0.8, ds, dz)), gap);
  }),
  repeated("maxStep reaches the boundary", (probe, draw) => {
    const pair = SIDES.map((side) => probe.interior(side));
    const steps = SIDES.map((_, i) => times(draw % 3 === i ? 0 : 10 ** (2 - (draw % 5)), probe.random()));
    const [ds, dz] = steps.map((step) => probe.spread(step));
    probe.scale(pair[0], pair[1]);
    const step = probe.cone.maxStep(ds, dz, 50);
    agree("a step within its limit", probe.cone.maxStep(ds, dz, step / 2), step / 2);
    const inward = probe.spread(probe.center);
    demand(probe.cone.maxStep(inward, inward, Infinity) === Infinity, "a step into the cone has an end");
    const margin = Math.min(...SIDES.map((side, i) => probe.margin(along(pair[i], step, steps[i]), side)));
    agree("the margin after the step", step === 50 ? Math.min(margin, 0) : margin, 0, 1e-8);
  }),
  repeated("centrality is mu on the central path, less beside it and 0 outside", (probe) => {
    const { cone, center } = probe;
    const z = probe.interior("dual");
    const s = times(0.2, probe.shadow(z));
    probe.scale(center, center);
    const towards = (to: Float64Array): Float64Array => probe.spread(times(2, along(to, -1, center)));
    const at = (slack: Float64Array): number => cone.centrality(towards(slack), towards(z), 0.5);
    if (cone.isSymmetric) return demand(at(s) === Infinity, "a symmetric cone limits the centrality");
    agree("centrality on the path", at(s), 0.2);
    const beside = probe.interior("primal");
    demand(at(beside) > 0 && at(beside) < dot(beside, z) / cone.degree, "centrality is not below mu");
    demand(at(probe.interior("primal", -0.1)) === 0, "centrality is not 0 outside");
  }),
];
