import { clipToCone, type Monitor } from "@sdproj/ipm";
import { type Aim, type Answer, countedNorm, distance, inUnits } from "../aim.js";
import { follow } from "../follow/follow.js";
import { NtSystem } from "../follow/nt-system.js";
import { newIterate, type Path } from "../follow/path.js";
import type { RowFactor } from "../follow/row-factor.js";
import { settle } from "../follow/settle.js";
import { centredPartner, innerSettings, setInnerStart, settledError } from "./inner-path.js";
import { boundaryShift, primalDefect } from "./normal-cone.js";
import type { PrimalSlice } from "./primal-slice.js";

/** The regularized path with no objective and the pull held constant. */
export async function byPath(
  factor: RowFactor,
  { map, b, dataError, centre }: PrimalSlice,
  aim: Aim,
  monitor: Monitor,
): Promise<Answer | undefined> {
  const { space } = map;
  const mu = distance(aim, centre) ** 2;
  const path: Path = { map, C: space.zeros(), b, primal: aim };
  const start = newIterate(map);
  setInnerStart(start.X, centre, countedNorm(aim, centre, aim.target));
  if (!centredPartner(space, start.S, start.X, mu)) return undefined;
  const answer = await settle(
    follow(path, new NtSystem(map, factor), start, monitor, innerSettings("project X", mu)),
    ({ limit, change }) => {
      const value = limit.X.slice();
      clipToCone(space, value);
      const error = countedNorm(aim, inUnits(aim, change.X)) + primalDefect(map, b, aim, value, limit.y);
      return {
        value,
        error,
        drift: countedNorm(aim, change.X),
        shift: boundaryShift(aim, value, limit.y, dataError),
      };
    },
    // Entries that count for little are still worth their digits.
    ({ value, error, drift }) => Math.max(error, drift) <= settledError(aim, value),
  );
  return answer && { value: answer.value, error: answer.error + answer.shift };
}
