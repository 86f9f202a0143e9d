import { type Backend, Workspace } from "@sdproj/linalg";
import { type ConeSpec, coneRows } from "@sdproj/model";
import type { Cone } from "./cone.js";
import { HermitianCone } from "./hermitian/hermitian.js";
import type { Layout } from "./layout.js";
import { NonnegativeCone } from "./nonnegative.js";
import { ExponentialGeometry } from "./nonsymmetric/exponential.js";
import { NonsymmetricCone } from "./nonsymmetric/nonsymmetric.js";
import { PowerGeometry } from "./nonsymmetric/power.js";
import { PsdCone } from "./psd/psd.js";
import { SecondOrderCone } from "./second-order/second-order.js";
import { ZeroCone } from "./zero.js";

type Kind = ConeSpec["kind"];

type Create<Spec extends ConeSpec = ConeSpec> = (
  layout: Layout<Spec>,
  space: Workspace,
  backend: Backend,
) => Cone;

const CONES: { readonly [K in Kind]: Create<ConeSpec & { kind: K }> } = {
  zero: (layout, space) => new ZeroCone(layout, space),
  nonnegative: (layout, space) => new NonnegativeCone(layout, space),
  second_order: (layout, space) => new SecondOrderCone(layout, space),
  psd: (layout, _, backend) => new PsdCone(layout, backend),
  hermitian: (layout, _, backend) => new HermitianCone(layout, backend),
  exponential: (layout, space) => new NonsymmetricCone(layout, space, new ExponentialGeometry()),
  power: (layout, space) => new NonsymmetricCone(layout, space, new PowerGeometry(layout.specs)),
};

/**
 * One object for each kind of cone that has rows. The cones take consecutive rows, in the order of `specs`. In a
 * workspace they run compiled on its vectors, and last until it is released.
 */
export function createCones(
  specs: readonly ConeSpec[],
  backend: Backend,
  space: Workspace = new Workspace(),
): Cone[] {
  const groups = new Map<Kind, { specs: ConeSpec[]; starts: number[]; offsets: number[] }>();
  let m = 0;
  for (let k = 0; k < specs.length; k++) {
    const spec = specs[k];
    const rows = coneRows(spec);
    if (rows === 0) continue;
    let group = groups.get(spec.kind);
    if (!group) {
      group = { specs: [], starts: [], offsets: [0] };
      groups.set(spec.kind, group);
    }
    group.offsets.push(group.offsets[group.specs.length] + rows);
    group.specs.push(spec);
    group.starts.push(m);
    m += rows;
  }
  const cones: Cone[] = [];
  groups.forEach(({ specs, starts, offsets }, kind) => {
    const layout = { specs, starts: space.inputIntegers(starts), offsets: space.inputIntegers(offsets), m };
    cones.push((CONES[kind] as Create)(layout, space, backend));
  });
  return cones;
}
