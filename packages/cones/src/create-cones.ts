import type { Backend } from "@sdproj/linalg";
import { type ConeSpec, coneRows } from "@sdproj/model";
import type { Cone } from "./cone.js";
import type { Layout } from "./layout.js";
import { NonnegativeCone } from "./nonnegative.js";
import { ExponentialGeometry } from "./nonsymmetric/exponential.js";
import { NonsymmetricCone } from "./nonsymmetric/nonsymmetric.js";
import { PowerGeometry } from "./nonsymmetric/power.js";
import { PsdCone } from "./psd/psd.js";
import { SecondOrderCone } from "./second-order/second-order.js";
import { ZeroCone } from "./zero.js";

type Kind = ConeSpec["kind"];

const CONES: { readonly [K in Kind]: (layout: Layout<ConeSpec & { kind: K }>, backend: Backend) => Cone } = {
  zero: (layout) => new ZeroCone(layout),
  nonnegative: (layout) => new NonnegativeCone(layout),
  second_order: (layout) => new SecondOrderCone(layout),
  psd: (layout, backend) => new PsdCone(layout, backend),
  exponential: (layout) => new NonsymmetricCone(layout, new ExponentialGeometry()),
  power: (layout) => new NonsymmetricCone(layout, new PowerGeometry(layout.specs)),
};

/** One object for each kind of cone that has rows. The cones take consecutive rows, in the order of `specs`. */
export function createCones(specs: readonly ConeSpec[], backend: Backend): Cone[] {
  const groups = new Map<Kind, { specs: ConeSpec[]; starts: number[]; offsets: number[] }>();
  let m = 0;
  for (const spec of specs) {
    const rows = coneRows(spec);
    if (rows === 0) continue;
    const group = groups.get(spec.kind) ?? { specs: [], starts: [], offsets: [0] };
    groups.set(spec.kind, group);
    group.offsets.push(group.offsets[group.specs.length] + rows);
    group.specs.push(spec);
    group.starts.push(m);
    m += rows;
  }
  return Array.from(groups, ([kind, group]) => {
    const create = CONES[kind] as (layout: Layout, backend: Backend) => Cone;
    const starts = Int32Array.from(group.starts);
    return create({ specs: group.specs, starts, offsets: Int32Array.from(group.offsets), m }, backend);
  });
}
