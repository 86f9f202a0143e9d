import type { Terminal } from "../display/terminal.js";
import { duration, plural } from "../display/text.js";
import { EXIT_CODES } from "../status.js";
import type { BatchRecord } from "./journal.js";

type Status = BatchRecord["status"];

/** Counts a batch's statuses, for its progress line, its summary and its exit code. */
export class Tally {
  private readonly counts: Partial<Record<Status, number>> = {};
  private readonly started = performance.now();
  private readonly resumed: number;
  private done = 0;

  constructor(
    private readonly total: number,
    earlier: Status[],
  ) {
    this.resumed = earlier.length;
    for (const status of earlier) this.add(status);
  }

  add(status: Status): void {
    this.counts[status] = (this.counts[status] ?? 0) + 1;
    this.done++;
  }

  progress(): string {
    const { done, total, resumed } = this;
    const pace = (performance.now() - this.started) / 1000 / (done - resumed);
    const left = done > resumed && done < total ? `, about ${duration(pace * (total - done))} left` : "";
    return `${done} of ${total} jobs done${left}`;
  }

  conclude(terminal: Terminal): void {
    const { counts, done, resumed } = this;
    const codes = Object.keys(counts).flatMap((status) => EXIT_CODES[status as Status] || []);
    process.exitCode = codes.length > 0 ? Math.min(...codes) : 0;
    const earlier = resumed > 0 ? `, ${resumed} from an earlier run` : "";
    const tally = Object.entries(counts).map(([status, count]) => `${count} ${status}`);
    terminal.result({ jobs: done, resumed, statuses: counts }, () => [
      `${plural(done, "job")}${earlier}: ${tally.join(", ")}`,
    ]);
  }
}
