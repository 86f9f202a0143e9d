/** One number that the solver chooses: a scalar variable, or an entry of a psd one with row <= col. */
export interface Unknown {
  readonly model: object;
  /** The name of the variable that it belongs to. */
  readonly name: string;
  readonly place: readonly [scalar: number] | readonly [matrix: number, row: number, col: number];
}

export type Part = readonly [factor: number, affine: Affine];

export interface Expansion {
  readonly constant: number;
  readonly terms: Map<Unknown, number>;
}

/**
 * A constant plus multiples of unknowns. A combination only points to its parts, so a sum built term by term
 * takes linear time; `expand` multiplies it out.
 */
export class Affine {
  static readonly ZERO = new Affine(0, []);

  private constructor(
    private readonly constant: number,
    private readonly parts: readonly Part[],
    private readonly unknown?: Unknown,
    /** More than that of any part. */
    private readonly depth = 0,
  ) {}

  static of(value: number | Unknown): Affine {
    if (typeof value !== "number") return new Affine(0, [], value);
    return value === 0 ? Affine.ZERO : new Affine(value, []);
  }

  static combine(parts: Iterable<Part>): Affine {
    const kept: Part[] = [];
    let [constant, depth] = [0, 0];
    for (const part of parts) {
      const [factor, affine] = part;
      if (affine.value !== undefined) constant += factor * affine.value;
      else if (factor !== 0) {
        kept.push(part);
        depth = Math.max(depth, affine.depth + 1);
      }
    }
    if (kept.length === 0) return Affine.of(constant);
    const isCopy = kept.length === 1 && kept[0][0] === 1 && constant === 0;
    return isCopy ? kept[0][1] : new Affine(constant, kept, undefined, depth);
  }

  /** The number that this is, if it holds no unknown. */
  get value(): number | undefined {
    return this.unknown || this.parts.length > 0 ? undefined : this.constant;
  }

  /** Visits the deepest combinations first, so that one which is shared is multiplied out only once. */
  expand(): Expansion {
    const factors = new Map<Affine, number>([[this, 1]]);
    for (const node of factors.keys()) {
      for (const [, part] of node.parts) if (!factors.has(part)) factors.set(part, 0);
    }
    const terms = new Map<Unknown, number>();
    let constant = 0;
    for (const node of [...factors.keys()].sort((a, b) => b.depth - a.depth)) {
      const factor = factors.get(node) as number;
      constant += factor * node.constant;
      if (node.unknown && factor !== 0) terms.set(node.unknown, factor);
      for (const [share, part] of node.parts)
        factors.set(part, (factors.get(part) as number) + factor * share);
    }
    return { constant, terms };
  }
}
