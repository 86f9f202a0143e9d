export { choosePair } from "./choose-pair.js";
export { followPath } from "./follow-path.js";
export { estimateAt, type PathEnd } from "./path-limit.js";
export { projectByPath } from "./project-by-path.js";
