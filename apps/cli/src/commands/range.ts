import { DEFAULT_TOLERANCE, rangeProgram } from "@sdproj/model";
import { type NamedRange, rangeLines } from "../display/range-text.js";
import type { OutputFlags, Settings } from "../flags.js";
import { isInfeasible } from "../status.js";
import { allVariables, formsOf, selectVariables } from "../variable-names.js";
import { examine } from "./examine.js";

export function range(path: string, flags: Settings & OutputFlags & { variables?: string }): Promise<void> {
  const { variables, tol = DEFAULT_TOLERANCE } = flags;
  return examine("range", path, flags, async (program, solver, limits) => {
    const selections =
      variables === undefined ? allVariables(program) : selectVariables("--variables", variables, program);
    const forms = formsOf(selections, program);
    const result = await rangeProgram(program, solver, { ...limits, forms: [...forms.values()] });
    const hasOptimum = !isInfeasible(result.status);
    const all = (hasOptimum ? [...forms] : []).map(([name, { scalars }], k): NamedRange => {
      // A solver's point may overstep a bound by its tolerance, and a range should not.
      const { lower = -Infinity, upper = Infinity } = scalars ? program.scalars[scalars[0][0]] : {};
      const [least, greatest] = result.ranges[k].map((end) => Math.min(Math.max(end, lower), upper));
      return { name, least, greatest };
    });
    // JSON would write NaN as null, which stands for no bound.
    const isFound = ({ least, greatest }: NamedRange): boolean =>
      !Number.isNaN(least) && !Number.isNaN(greatest);
    const bound = (end: number): number | null => (Number.isFinite(end) ? end : null);
    const notFound = all.filter((each) => !isFound(each)).map(({ name }) => name);
    const summary = {
      ...result,
      objective: hasOptimum ? bound(result.objective + 0) : null,
      ranges: Object.fromEntries(
        all
          .filter(isFound)
          .map(({ name, least, greatest }) => [name, [bound(least), bound(greatest)] as const]),
      ),
      ...(notFound.length > 0 && { notFound }),
    };
    return { summary, lines: (backend) => rangeLines({ ...summary, backend, dimacs: [] }, all, tol) };
  });
}
