export { createOpenBlasBackend, type OpenBlasOptions } from "./openblas-backend.js";
