export type { Arena, Backend, Side, Transpose } from "./backend.js";
