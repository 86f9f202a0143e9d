import { gzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { readProblem, readSdpa, writeProblem } from "../src/index.js";
import { CBF, expectFault, MPS, SDPA, warningsOf } from "./support.js";

const utf16 = (text) => Buffer.from(text, "utf16le");
const SAMPLES = { sdpa: SDPA, mps: MPS, cbf: CBF, json: writeProblem(readProblem(MPS), "json") };

describe.each(Object.entries(SAMPLES))("a %s file", (format, text) => {
  it("is told by its content", () => expect(readProblem(text).format).toBe(format));

  it.each([
    ["an ArrayBuffer", () => new TextEncoder().encode(text).buffer],
    ["UTF-8 with a byte-order mark", () => Buffer.from(`\ufeff${text}`)],
    ["UTF-16LE", () => utf16(`\ufeff${text}`)],
    ["UTF-16BE", () => utf16(`\ufeff${text}`).swap16()],
    ["UTF-16 with no byte-order mark", () => utf16(text)],
    ["CRLF and a DOS end mark", () => `${text.replaceAll("\n", "\r\n")}\x1a`],
    ["CR", () => text.replaceAll("\n", "\r")],
    ["gzip", () => gzipSync(text)],
    ["gzip in two members", () => Buffer.concat([gzipSync(text.slice(0, 60)), gzipSync(text.slice(60))])],
    ["gzip padded with zeros", () => Buffer.concat([gzipSync(text), Buffer.alloc(512)])],
    ["gzip with an empty last member", () => Buffer.concat([gzipSync(text), gzipSync("")])],
    ["gzipped UTF-16", () => gzipSync(utf16(`\ufeff${text}`))],
  ])("reads the same as %s", (_, encode) => expect(readProblem(encode())).toEqual(readProblem(text)));
});

describe("code pages", () => {
  const bytes = Buffer.from(MPS.replaceAll("RYE", "R\x80\xe9"), "latin1");
  const name = (options) => readProblem(bytes, options).program.scalars[1].name;

  it("default to windows-1252, with a warning", () => {
    expect(name()).toBe("R€é");
    expect(warningsOf(name)).toEqual([expect.stringMatching(/line 10.*windows-1252/)]);
  });

  it("can be named", () => {
    expect(name({ encoding: "windows-1251" })).toBe("RЂй");
    expectFault(() => name({ encoding: "klingon" }), undefined, /unknown encoding/);
  });
});

describe("what cannot be read", () => {
  const gzipped = gzipSync(SDPA);
  const claimingTooMuch = Buffer.concat([gzipped, Buffer.alloc(1e6), Buffer.from([0, 0, 0, 0x30])]);

  it.each([
    ["cut-off gzip", gzipped.subarray(0, -12), undefined, /cut off/],
    [
      "gzip with a wrong checksum",
      gzipped.map((byte, k) => (k === gzipped.length - 6 ? ~byte : byte)),
      undefined,
      /damaged/,
    ],
    ["gzip cut in a second header", Buffer.concat([gzipped, gzipped.subarray(0, 5)]), undefined, /cut off/],
    [
      "gzip whose first member has a wrong length",
      Buffer.concat([gzipped.subarray(0, -1), Buffer.of(1), gzipped]),
      undefined,
      /damaged/,
    ],
    ["gzip that claims 805 MB", claimingTooMuch, undefined, /more than the limit/],
    ["a workbook", Buffer.from("PK\x03\x04...."), undefined, /save it as CSV/],
    ["binary data", Buffer.from("1\n2\0\x01\x02 and so on"), 2, /binary/],
    ["prose", "\nDear solver,\n", 2, /not an SDPA, MPS, LP, CBF or sdproj JSON file/],
    ["comments alone", "* nothing\n", 1, /only comments/],
  ])("is named: %s", (_, source, line, cause) => expectFault(() => readProblem(source), line, cause));

  it("includes a value that is no file's contents", () =>
    expectFault(() => readSdpa(7), undefined, /string or as bytes/));
});
