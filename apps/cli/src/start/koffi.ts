// Stands in for koffi, which a bundle cannot hold, and which only @sdproj/openblas is sure to find.
import { createRequire } from "node:module";
import { openBlasPackage } from "./openblas-package.js";

export default createRequire(openBlasPackage())("koffi");
