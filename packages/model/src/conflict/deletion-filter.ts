/** What a solve found of a set. An infeasible one comes with the part that its certificate appears to use. */
export type Finding<T> =
  | { readonly kind: "infeasible"; readonly support: readonly T[] }
  | { readonly kind: "feasible" | "undecided" | "stopped" };

export interface Filtered<T> {
  /** Always a set that a solve proved infeasible. */
  readonly members: readonly T[];
  /** Whether the set was found feasible without each of its members. */
  readonly isIrreducible: boolean;
}

/**
 * Chinneck's deletion filter: drop members for good while the rest stay infeasible. Each certificate proposes to drop
 * all that it does not use, and otherwise members go in groups that double on success and halve on failure.
 */
export async function deletionFilter<T>(
  infeasible: readonly T[],
  support: readonly T[],
  test: (members: readonly T[]) => Promise<Finding<T>>,
): Promise<Filtered<T>> {
  let members = infeasible;
  let proposal: readonly T[] | undefined = support;
  const [needed, undecided] = [new Set<T>(), new Set<T>()];
  let group = 1;
  for (;;) {
    const open = members.filter((member) => !needed.has(member) && !undecided.has(member));
    if (open.length === 0) return { members, isIrreducible: members.every((member) => needed.has(member)) };
    const used: Set<T> = new Set(proposal ?? members);
    const unused: T[] = open.filter((member) => !used.has(member));
    const dropped: Set<T> = new Set(unused.length > 0 ? unused : open.slice(0, group));
    const rest: T[] = members.filter((member) => !dropped.has(member));
    const finding: Finding<T> = await test(rest);
    if (finding.kind === "stopped") return { members, isIrreducible: false };
    proposal = finding.kind === "infeasible" ? finding.support : undefined;
    if (finding.kind === "infeasible") members = rest;
    else if (dropped.size === 1)
      for (const member of dropped) (finding.kind === "feasible" ? needed : undecided).add(member);
    if (unused.length === 0)
      group = finding.kind === "infeasible" ? 2 * dropped.size : Math.ceil(dropped.size / 2);
  }
}
