import { expect, it } from "vitest";
import { splitRecords } from "../src/csv/records.js";

it.each([
  [
    "a,b\n,c",
    [
      ["a", "b"],
      ["", "c"],
    ],
  ],
  ['"a,b","c\nd"\ne', [["a,b", "c\nd"], ["e"]]],
  ['"say ""no""",""', [['say "no"', ""]]],
  ['"a"  ,5" disk,', [["a", '5" disk', ""]]],
])("splits %j", (text, records) => expect(splitRecords(text, ",")).toEqual({ records }));

it.each([
  ['a,"b', 2],
  ['a\n"b"c,"d', 2],
  ['"a""', 0],
])("finds the open quotation in %j", (text, at) => expect(splitRecords(text, ",").unclosed).toBe(at));

it.each(["-", "]", "\\", "^", " "])("splits at a declared %j", (delimiter) =>
  expect(splitRecords(['"a"', "b"].join(delimiter), delimiter).records).toEqual([["a", "b"]]),
);
