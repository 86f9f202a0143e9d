import type { Requirement } from "./requirement.js";
import { entryCount, SCALAR, type Shape } from "./shape.js";
import { PLUS, type Sign, signTimes, ZERO } from "./sign.js";
import { requireRoom, Table } from "./table.js";

export type Emit = (arg: Node, entry: number, weight: number) => void;

/** Lists the terms of one entry of a linear map. `factor` holds the present numbers of the map's constant factor. */
export type Row = (at: number, emit: Emit, factor: Table, node: Node) => void;

export interface Linear {
  readonly kind: "linear";
  readonly row: Row;
  readonly factor?: Node;
  /** The index or the multiplier of a row that many nodes share. */
  readonly number?: number;
}

/** Numbers that the solver chooses. An atom's own belong to no model, and get their place when it is compiled. */
export interface Unknowns {
  readonly kind: "unknowns";
  readonly model?: object;
  /** The index of the first scalar, or of the matrix. */
  readonly start: number;
  /** Whether these are the entries of a psd matrix, of which only the upper triangle is used. */
  readonly isPsd: boolean;
}

export interface Setting {
  readonly kind: "parameter";
  readonly model: object;
  /** Replaced, and never written to. */
  values: Float64Array;
}

/** What stands for an atom in a program: `result`, at its best over the `unknowns` that meet the requirements. */
export interface Graph {
  readonly result: Node;
  readonly unknowns: readonly { readonly node: Node; readonly lower?: number }[];
  readonly requirements: readonly Requirement[];
}

export interface Atom {
  readonly kind: "atom";
  readonly name: string;
  readonly curvature: Sign;
  readonly value: (args: readonly Table[]) => Float64Array;
  readonly graph: () => Graph;
  /** Marks x'Px for the first argument x. Without P it is each entry's square, or for a scalar atom their sum. */
  readonly quadratic?: { readonly P?: Node };
}

export type Operation = Linear | Unknowns | Setting | Atom | { readonly kind: "constant" };

const NONE: readonly never[] = [];
const CONSTANT = { kind: "constant" } as const;
let created = 0;

/**
 * A whole scalar, vector or matrix in the graph of an expression. A node holds a rule and no entries, so an operation
 * costs the same at any size. Coefficients are multiplied out only when a model is compiled.
 */
export class Node {
  /** Larger than that of any argument. */
  readonly id = created++;
  readonly size: number;
  readonly isConstant: boolean;
  readonly hasParameters: boolean;
  curvature: Sign = ZERO;
  sign: Sign = ZERO;
  /** One of the variables or parameters below, and one of another model if there is any. */
  owner: Node | undefined = undefined;
  stranger: Node | undefined = undefined;
  /** The numbers of a constant without parameters, once they are known. */
  table: Table | undefined = undefined;
  /** Scratch for `Expansion`: where each entry was last seen. */
  slot = 0;
  slots: Int32Array | undefined = undefined;

  /**
   * @param text A leaf's name, or a template for `describe`.
   * @param slopes How the node moves as each argument rises. The last stands for any further arguments.
   */
  constructor(
    readonly shape: Shape,
    readonly op: Operation,
    readonly text: string,
    readonly args: readonly Node[] = NONE,
    readonly slopes: readonly Sign[] = NONE,
  ) {
    this.size = entryCount(shape);
    if (op.kind !== "constant") requireRoom(shape);
    const factor = op.kind === "linear" ? op.factor : undefined;
    let isConstant = op.kind !== "unknowns";
    let hasParameters = op.kind === "parameter" || factor?.hasParameters === true;
    if (modelOf(this)) this.owner = this;
    if (factor) this.inherit(factor);
    for (let k = 0; k < args.length; k++) {
      const arg = args[k];
      isConstant &&= arg.isConstant;
      hasParameters ||= arg.hasParameters;
      this.curvature |= signTimes(this.slope(k), arg.curvature);
      this.sign |= signTimes(this.slope(k), arg.sign);
      this.inherit(arg);
    }
    if (op.kind === "atom" && !isConstant) this.curvature |= op.curvature;
    this.isConstant = isConstant;
    this.hasParameters = hasParameters;
  }

  slope(arg: number): Sign {
    return this.slopes[Math.min(arg, this.slopes.length - 1)];
  }

  withSign(sign: Sign): this {
    this.sign = sign;
    return this;
  }

  private inherit({ owner, stranger }: Node): void {
    this.owner ??= owner;
    this.stranger ??= owner && this.owner && modelOf(owner) !== modelOf(this.owner) ? owner : stranger;
  }
}

export function modelOf({ op }: Node): object | undefined {
  return op.kind === "unknowns" || op.kind === "parameter" ? op.model : undefined;
}

export const RISING: readonly Sign[] = [PLUS];

export function linear(shape: Shape, text: string, args: readonly Node[], row: Row, slopes = RISING): Node {
  return new Node(shape, { kind: "linear", row }, text, args, slopes);
}

export function constant(table: Table): Node {
  const node = new Node(table.shape, CONSTANT, "").withSign(table.sign);
  node.table = table;
  return node;
}

export function numberNode(value: number): Node {
  return constant(new Table(SCALAR, Float64Array.of(value)));
}

export function auxiliary(shape: Shape, sign: Sign): Node {
  return new Node(shape, { kind: "unknowns", start: 0, isPsd: false }, "t").withSign(sign);
}

/** Calls `make` the first time only. */
export function once<T>(make: () => T): () => T {
  let made: T | undefined;
  return () => {
    made ??= make();
    return made;
  };
}

export function isZero(node: Node): boolean {
  return node.isConstant && node.sign === ZERO;
}
