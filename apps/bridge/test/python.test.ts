import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";

const cwd = fileURLToPath(new URL("../../../python", import.meta.url));
const PROBE = "import cvxpy, sys; sys.exit([int(n) for n in cvxpy.__version__.split('.')[:2]] < [1, 9])";
// With an interpreter named, the tests cannot be skipped for want of one.
const python =
  process.env.SDPROJ_PYTHON ??
  ["python3", "python"].find((name) => spawnSync(name, ["-c", PROBE]).status === 0);

test.skipIf(!python)("the Python package passes its tests", () => {
  const { status, stderr, error } = spawnSync(python, ["-B", "-m", "unittest"], { cwd, encoding: "utf8" });
  expect(status, error?.message ?? stderr).toBe(0);
  expect(stderr).toMatch(/^Ran [1-9]\d+ tests/m);
});
