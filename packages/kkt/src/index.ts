export { KktSystem } from "./kkt-system.js";
export * as vector from "./vector.js";
