import type { ConeSide, Face } from "../cone.js";
import {
  agree,
  along,
  type ConformanceCase,
  DIFFERENCED,
  demand,
  derivative,
  dot,
  largest,
  type Probe,
  repeated,
  SIDES,
  times,
  type Vector,
} from "./probe.js";

/** A point whose entries differ by up to this many orders of magnitude, with some zeros. */
function wild(probe: Probe, orders: number): Vector {
  const [exponents, zeros] = [probe.random(), probe.random()];
  return probe.random().map((entry, i) => (zeros[i] > 0.8 ? 0 : entry * 10 ** (orders * exponents[i])));
}

function facesOf(probe: Probe, v: Vector, side: ConeSide, threshold: number): Face[] {
  const faces: Face[] = [];
  probe.cone.faces(probe.spread(v), side, threshold, (face) => faces.push(face));
  return faces;
}

/** The point that has these coordinates in each face. */
function pointOf(
  probe: Probe,
  faces: readonly Face[],
  choose = (face: Face): Vector => face.coordinates,
): Vector {
  const point = new Float64Array(probe.m);
  for (const face of faces) {
    const { start, length, basis } = face;
    const u = choose(face);
    if (!basis) point.set(u, start);
    else
      for (let at = 0; at < basis.length; at++)
        point[start + (at % length)] += basis[at] * u[Math.floor(at / length)];
  }
  return Float64Array.from(probe.rows, (row) => point[row]);
}

function split(probe: Probe, v: Vector): Record<ConeSide, Vector> {
  const primal = probe.project(v);
  return { primal, dual: along(primal, -1, v) };
}

function dimension(faces: readonly Face[]): number {
  return faces.reduce((sum, face) => sum + face.coordinates.length, 0);
}

const scatter = ({ coordinates }: Face): Vector => coordinates.map((_, i) => Math.cos(i));

export const projectionCases: readonly ConformanceCase[] = [
  repeated(
    "project splits any point into orthogonal parts in the cone and its dual",
    (probe, draw) => {
      const v = wild(probe, [0, 1, 3, 10, 60][draw % 5]);
      const size = largest(v) || 1;
      const parts = split(probe, v);
      const [s, z] = SIDES.map((side) => times(1 / size, parts[side]));
      agree("s'z", dot(s, z), 0, 1e-13);
      agree("s's distance from the cone", Math.min(probe.margin(s, "primal"), 0), 0, 1e-13);
      agree("z's distance from the dual cone", Math.min(probe.margin(z, "dual"), 0), 0, 1e-13);
      probe.multiply(s);
    },
    300,
  ),
  repeated("project sets H from its Jacobian", (probe) => {
    const [v, w] = [probe.random(), probe.random()];
    const slope = derivative((point) => probe.project(point), v, w);
    probe.project(v, 0.1);
    agree(
      "H (1 - J + d) w",
      probe.multiply(along(times(1.1, w), -1, slope)),
      along(slope, 0.1, w),
      DIFFERENCED,
    );
  }),
  repeated(
    "faces hold s and z, and are orthogonal",
    (probe) => {
      const v = wild(probe, 0);
      const parts = split(probe, v);
      const faces = SIDES.map((side) => facesOf(probe, v, side, 1e-12));
      SIDES.forEach((side, i) => {
        agree(`the ${side} face's point`, pointOf(probe, faces[i]), parts[side]);
        const exposed = facesOf(probe, v, side, -1e-12);
        agree(`the exposed ${side} face's point`, pointOf(probe, exposed), parts[side]);
        demand(dimension(exposed) >= dimension(faces[i]), "the exposed face is the smaller");
        agree(
          "an exposed face times the other side",
          dot(pointOf(probe, exposed, scatter), parts[SIDES[1 - i]]),
          0,
        );
      });
      agree(
        "one face times the other",
        dot(pointOf(probe, faces[0], scatter), pointOf(probe, faces[1], scatter)),
        0,
      );
    },
    100,
  ),
  repeated("faces ignore what is below the threshold", (probe) => {
    const parts = split(probe, probe.random());
    for (const side of SIDES) {
      if (probe.cone.degree === 0) continue;
      const noise = times(1e-12, probe.random());
      const own = times(side === "primal" ? 1 : -1, parts[side]);
      const size = (v: Vector, threshold: number): number => dimension(facesOf(probe, v, side, threshold));
      agree("the dimension of noise's face", size(noise, 1e-9), 0);
      agree("the dimension of the face that noise exposes", size(noise, -1e-9), probe.rows.length);
      agree("a face's dimension under noise", size(along(own, 1, noise), 1e-9), size(own, 1e-9));
      agree(
        "an exposed face's dimension under noise",
        size(along(noise, -1, own), -1e-9),
        size(times(-1, own), -1e-9),
      );
    }
  }),
];
