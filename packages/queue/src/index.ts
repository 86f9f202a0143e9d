export type { BatchJob, BatchOutcome } from "./calls/job.js";
export { type BatchOptions, type BatchProgress, runBatch } from "./calls/run-batch.js";
export type { Task } from "./protocol.js";
export { runTasks, type TaskOptions, type TaskOutcome } from "./submit/run-tasks.js";
export { type QueueWorker, startWorker, type WorkerOptions } from "./worker/start-worker.js";
