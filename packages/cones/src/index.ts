export type { Cone, ConeSide, Face, HessianPattern } from "./cone.js";
