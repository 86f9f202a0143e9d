import { InputError, packQuadratic, packTerms } from "@sdproj/model";
import { expect, it } from "vitest";

it("refuses packed terms that reach beyond their arrays", () => {
  const [index, value] = [new Int32Array(100), new Float64Array(100)];
  expect(() => packTerms({}, index, value, 0, 101)).toThrow(InputError);
  expect(() => packTerms({}, value, value, 0, 1)).toThrow(InputError);
  expect(() => packQuadratic({}, index, index.subarray(1), value)).toThrow(InputError);
});
