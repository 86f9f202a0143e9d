export type Vector3 = Float64Array;

export function set3(out: Vector3, x: number, y: number, z: number): void {
  out[0] = x;
  out[1] = y;
  out[2] = z;
}

export function load3(out: Vector3, v: Float64Array, at: number): void {
  set3(out, v[at], v[at + 1], v[at + 2]);
}

export function dot3(a: Vector3, b: Vector3): number {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

export function cross3(out: Vector3, a: Vector3, b: Vector3): void {
  set3(out, a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]);
}

export function largest3(v: Vector3): number {
  return Math.max(Math.abs(v[0]), Math.abs(v[1]), Math.abs(v[2]));
}

/** out = the unit vector along (x, y, z), whose squares may underflow. */
export function unit3(out: Vector3, x: number, y: number, z: number): void {
  const size = Math.max(Math.abs(x), Math.abs(y), Math.abs(z));
  set3(out, x / size, y / size, z / size);
  const norm = Math.sqrt(dot3(out, out));
  set3(out, out[0] / norm, out[1] / norm, out[2] / norm);
}

/** Far below rounding, yet large enough that no product or ratio of a few such entries leaves the range. */
const NEGLIGIBLE = 1e-50;

/** out = v over its largest entry, with negligible entries set to zero. Returns that divisor. */
export function standardize3(out: Vector3, v: Vector3): number {
  const size = largest3(v) || 1;
  for (let i = 0; i < 3; i++) out[i] = Math.abs(v[i] / size) < NEGLIGIBLE ? 0 : v[i] / size;
  return size;
}
