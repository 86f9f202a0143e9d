/** What the self-scaled cones share. */
export abstract class SymmetricCone {
  readonly isSymmetric = true;

  centrality(): number {
    return Infinity;
  }
}
