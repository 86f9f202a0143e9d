export { followPath, type PathEnd } from "./follow-path.js";
export { projectByPath } from "./project-by-path.js";
