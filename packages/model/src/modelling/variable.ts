import type { ModelTarget, Numbers } from "./constraint.js";
import { Matrix, Scalar, Vector } from "./expression.js";

export class ScalarVariable extends Scalar {
  /** Asks a projection for the value nearest to this one. The weight multiplies the squared distance. */
  near(value: number, weight = 1): ModelTarget {
    return { subject: this, value, weight };
  }
}

export class VectorVariable extends Vector {
  /** Asks a projection for the value nearest to this one, with one weight or a weight for each entry. */
  near(value: Numbers<number[]>, weight: Numbers<number[]> = 1): ModelTarget {
    return { subject: this, value, weight };
  }
}

export class MatrixVariable extends Matrix {
  /** Asks a projection for the value nearest to this one. Unless the variable is psd, each entry may have a weight. */
  near(value: Numbers<number[][]>, weight: Numbers<number[][]> = 1): ModelTarget {
    return { subject: this, value, weight };
  }
}
