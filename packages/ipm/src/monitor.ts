import { DEFAULT_TOLERANCE, type Point, type Progress, type SolveOptions } from "@sdproj/model";

/** Milliseconds of work between turns of the event loop: too few to be felt, enough to make a turn free. */
const YIELD_INTERVAL = 8;

export type StopReason = "iteration_limit" | "time_limit" | "aborted";

/** Lets timers and messages through. A timeout would do, but costs 1 ms in Node and 4 ms in browsers. */
function nextTurn(): Promise<void> {
  const { setImmediate } = globalThis as { setImmediate?: (callback: () => void) => void };
  return new Promise((resolve) => {
    // An immediate set from an I/O callback runs before any timer, so it takes two to go round the loop.
    if (setImmediate) setImmediate(() => setImmediate(resolve));
    else {
      const { port1, port2 } = new MessageChannel();
      port1.onmessage = () => {
        port1.close();
        resolve();
      };
      port2.postMessage(null);
    }
  });
}

/** One run's clock, iteration count and limits, shared by all its phases. */
export class Monitor {
  readonly tolerance: number;
  /** Seconds by phase. Time in a nested phase counts for that phase alone. */
  readonly timings: Record<string, number> = {};
  iterations = 0;
  /** Takes iterates in the terms of the problem being worked on. Missing when nobody listens. */
  onIterate: SolveOptions["onIterate"];
  private reason: StopReason | undefined;
  private maxIterations: number;
  private readonly started = performance.now();
  private lastTurn = this.started;
  private booked = 0;

  constructor(
    readonly options: SolveOptions,
    private readonly defaultMaxIterations: number,
  ) {
    this.tolerance = options.tolerance ?? DEFAULT_TOLERANCE;
    this.maxIterations = options.maxIterations ?? defaultMaxIterations;
    this.onIterate = options.onIterate;
  }

  get seconds(): number {
    return (performance.now() - this.started) / 1000;
  }

  /** Why no further iteration may start, if so. The first reason stays. */
  get stopped(): StopReason | undefined {
    if (this.options.signal?.aborted) this.reason ??= "aborted";
    if (this.iterations >= this.maxIterations) this.reason ??= "iteration_limit";
    if (this.seconds >= (this.options.timeLimit ?? Infinity)) this.reason ??= "time_limit";
    return this.reason;
  }

  /** Carries over the stop of an earlier run that this one depends on. */
  stop(reason: StopReason): void {
    this.reason ??= reason;
  }

  /** Gives each of several independent runs the default number of iterations. A limit that the user set stays. */
  allowRuns(count: number): void {
    this.maxIterations =
      this.options.maxIterations ?? Math.max(this.maxIterations, count * this.defaultMaxIterations);
  }

  /** Runs `work` on another problem, whose points `restore` takes to the present one. */
  async within<T>(restore: (point: Point) => Point, work: () => Promise<T>): Promise<T> {
    const outer = this.onIterate;
    this.onIterate = outer && ((point) => outer(restore(point)));
    try {
      return await work();
    } finally {
      this.onIterate = outer;
    }
  }

  /** Counts and reports a finished iteration, and returns `stopped`. */
  async tick(state: Omit<Progress, "iteration" | "seconds">): Promise<StopReason | undefined> {
    const { phase, mu, primalInfeasibility, dualInfeasibility, gap } = state;
    const [iteration, seconds] = [++this.iterations, this.seconds];
    this.options.onProgress?.({ phase, iteration, seconds, mu, primalInfeasibility, dualInfeasibility, gap });
    if (performance.now() - this.lastTurn >= YIELD_INTERVAL) {
      await nextTurn();
      this.lastTurn = performance.now();
    }
    return this.stopped;
  }

  /** Runs `work` and adds its time to the phase. Work that returns a promise is timed until that settles. */
  time<T>(phase: string, work: () => T): T {
    const start = performance.now() - this.booked;
    const book = () => {
      const own = performance.now() - this.booked - start;
      this.booked += own;
      this.timings[phase] = (this.timings[phase] ?? 0) + own / 1000;
    };
    const result = work();
    if (result instanceof Promise) return result.finally(book) as T;
    book();
    return result;
  }
}
