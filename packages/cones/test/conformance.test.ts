import { createCones } from "@sdproj/cones";
import { conformanceCases } from "@sdproj/cones/conformance";
import { createJsBackend } from "@sdproj/linalg";
import { type ConeSpec, coneRows } from "@sdproj/model";
import { describe, expect, test } from "vitest";

const SUBJECTS: Record<string, ConeSpec[]> = {
  zero: [2, 1].map((size) => ({ kind: "zero", size })),
  nonnegative: [3, 1, 2].map((size) => ({ kind: "nonnegative", size })),
  "second-order": [1, 2, 3, 4, 5, 9].map((size) => ({ kind: "second_order", size })),
  "one second-order": [{ kind: "second_order", size: 6 }],
  psd: [3, 1, 2, 3, 4].map((order) => ({ kind: "psd", order })),
  hermitian: [3, 1, 2, 3].map((order) => ({ kind: "hermitian", order })),
  exponential: [{ kind: "exponential" }],
  "several exponential": [{ kind: "exponential" }, { kind: "exponential" }, { kind: "exponential" }],
  power: [{ kind: "power", alpha: 0.3 }],
  "several power": [0.5, 0.1, 0.75].map((alpha) => ({ kind: "power", alpha })),
};

/** The cones, with rows of another kind before and between them. */
function place(specs: ConeSpec[]) {
  const other: ConeSpec = { kind: specs[0].kind === "zero" ? "nonnegative" : "zero", size: 2 };
  const all = specs.flatMap((spec) => [other, spec]);
  return {
    cone: createCones(all, createJsBackend())[1],
    m: all.reduce((sum, spec) => sum + coneRows(spec), 0),
  };
}

describe.each(Object.keys(SUBJECTS))("%s", (subject) => {
  for (const { name, run } of conformanceCases) {
    test(name, () => {
      const { cone, m } = place(SUBJECTS[subject]);
      run(cone, m);
    });
  }
});

const FAULTS = {
  "maxStep stops short": (cone) => ({ maxStep: (...operands) => 0.99 * cone.maxStep(...operands) }),
  "corrector has no second-order term": (cone) => ({
    corrector: (out, ds, dz, mu) => cone.corrector(out, ds, dz, mu, 0),
  }),
  "scale ignores s": (cone) => ({ scale: (s, z, mu) => cone.scale(s, z, mu, true) }),
  "hessian rounds to single precision": (cone) => ({
    hessian(values) {
      cone.hessian(values);
      values.set(Float32Array.from(values));
    },
  }),
  "project ignores d": (cone) => ({ project: (out, v) => cone.project(out, v, 1e-3) }),
  "faces ignore the threshold's sign": (cone) => ({
    faces: (v, side, threshold, visit) => cone.faces(v, side, Math.abs(threshold), visit),
  }),
};

test.each(Object.keys(FAULTS))("the suite catches a cone whose %s", (fault) => {
  const { cone, m } = place(SUBJECTS.exponential);
  const faulty = Object.assign(Object.create(cone), FAULTS[fault](cone));
  const cases = conformanceCases.filter(({ name }) => name.startsWith(fault.split(" ")[0]));
  expect(() => {
    for (const { run } of cases) run(faulty, m);
  }).toThrow(/is off by/);
});
