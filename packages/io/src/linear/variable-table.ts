import { InputError, type ProgramScalar } from "@sdproj/model";
import { boundedScalar } from "../forms.js";
import { checkLimit, LIMITS } from "../limits.js";
import { NameIndex } from "../name-index.js";
import { quote } from "../text/decode.js";

export type BoundKind = "lower" | "upper";

/** The variables of an MPS or LP file in the order that it names them, with bounds from 0 to infinity by default. */
export class VariableTable extends NameIndex {
  readonly bounds: Record<BoundKind, number[]> = { lower: [], upper: [] };
  /** The line that set each bound: 0 for none, and negative where a later line may replace it. */
  readonly lines: Record<BoundKind, number[]> = { lower: [], upper: [] };
  /** Those that may also be zero, whatever their bounds. */
  readonly semicontinuous = new Set<number>();

  /** The variable's index. The first time, it gets the default bounds. */
  declare(name: string, line: number): number {
    const index = this.add(name);
    if (index < this.bounds.lower.length) return index;
    checkLimit("the number of variables", index + 1, LIMITS.names, line);
    this.bounds.lower.push(0);
    this.bounds.upper.push(Infinity);
    this.lines.lower.push(0);
    this.lines.upper.push(0);
    return index;
  }

  setBound(index: number, side: BoundKind, value: number, line: number): void {
    const earlier = this.lines[side][index];
    const what = (): string => `the ${side} bound of ${quote(this.names[index])}`;
    if (earlier > 0 && this.bounds[side][index] !== value)
      throw new InputError(`repeated entry: ${what()} is also on line ${earlier}`, line);
    if (value === (side === "lower" ? Infinity : -Infinity))
      throw new InputError(`${what()} cannot be ${value}`, line);
    this.bounds[side][index] = value;
    this.lines[side][index] = line;
  }

  /** Writers follow this with a line that narrows one side. */
  setFree(index: number, line: number): void {
    this.setBound(index, "lower", -Infinity, line);
    this.setBound(index, "upper", Infinity, line);
    this.lines.lower[index] = this.lines.upper[index] = -line;
  }

  /** Those with a negative upper bound and no lower one, on which solvers disagree. */
  negativeUppers(): number[] {
    const found: number[] = [];
    this.bounds.upper.forEach((upper, index) => {
      if (upper < 0 && this.lines.lower[index] === 0) found.push(index);
    });
    return found;
  }

  toScalars(): ProgramScalar[] {
    const { lower, upper } = this.bounds;
    for (const index of this.semicontinuous) {
      lower[index] = Math.min(lower[index], 0);
      upper[index] = Math.max(upper[index], 0);
    }
    return this.names.map((name, index) => boundedScalar(name, lower[index], upper[index]));
  }
}
