import { gzipSync } from "node:zlib";
import { maxCut } from "@sdproj/fixtures";
import { readCsdpSolution, readMatrixCsv, readSdpa, writeSdpa } from "sdproj";
import { describe, expect, it } from "vitest";
import { workspace } from "../../cli/test/support.js";
import { choose, download, drop, expectText, finished, hasChromium, rowsOf, useSite } from "./page.js";
import { buildSite } from "./site.js";

/** Maximize X11 + X22 with trace 1: the least-norm optimum is diag(1/2, 1/2, 0). */
const SDPA = "1\n1\n3\n1\n0 1 1 1 1\n0 1 2 2 1\n1 1 1 1 1\n1 1 2 2 1\n1 1 3 3 1\n";
/** Minimize x + y with x + y >= 2: the least-norm optimum is (1, 1). */
const mps = (x) => `NAME\nROWS\n N c\n G r\nCOLUMNS\n ${x} c 1 r 1\n y c 1 r 1\nRHS\n b r 2\nENDATA\n`;

describe.skipIf(!hasChromium)("the workbench", () => {
  const open = useSite(buildSite);

  it("projects a gzipped file, draws the result and offers it for download", async () => {
    const page = await open();
    await choose(page, "disc.dat-s.gz", gzipSync(SDPA));
    await finished(page);
    expect(await page.innerText(".status")).toBe("optimal");
    expect(await page.locator("#figures figcaption").allInnerTexts()).toEqual(
      expect.arrayContaining(["Convergence", "Entries of X", "Eigenvalues of X"]),
    );
    const { X } = readCsdpSolution(await download(page, "disc-least-norm.sol"), readSdpa(SDPA));
    expect([...X[0]]).toEqual([0.5, 0, 0, 0, 0.5, 0, 0, 0, 0].map((value) => expect.closeTo(value, 6)));
    expect(await download(page, ".html")).toContain("Eigenvalues of S");

    const command = workspace({ disc: SDPA });
    await command.json("project disc --out result.json");
    const [ours, theirs] = [await download(page, ".json"), command.read("result.json")].map((text) =>
      JSON.parse(text),
    );
    expect(Object.keys(ours).sort()).toEqual(Object.keys(theirs).sort());
    expect(ours).toMatchObject({ format: theirs.format, objective: expect.closeTo(theirs.objective, 6) });
    expect(await page.innerText(".summary")).toContain(theirs.steps.join(" → "));
  });

  it("takes a dropped file, and keeps its names as text", async () => {
    const page = await open();
    await drop(page, "#drop", { "<b>plan</b>.mps": mps("<b>x</b>") });
    await finished(page);
    expect(await page.innerText("#run-title")).toBe("<b>plan</b>.mps");
    expect(await page.innerText("#figures")).toContain("<b>x</b>");
    expect(await page.locator("#run b").count()).toBe(0);
    const [, y] = /^y,(.*)$/m.exec(await download(page, ".csv"));
    expect(Number(y)).toBeCloseTo(1, 6);
  });

  it("projects quadratic, LP-format and exponential files", async () => {
    const files = {
      // Minimize x + y + (x^2 + y^2) / 2 with x + y >= 2.
      "a.qps": mps("x").replace("ENDATA", "QUADOBJ\n x x 1\n y y 1\nENDATA"),
      "b.lp": "Minimize\n x + y\nSubject To\n x + y >= 4\nEnd\n",
      // Minimize x0 with x0 >= exp(1).
      "c.cbf":
        "VER\n3\nOBJSENSE\nMIN\nVAR\n1 1\nF 1\nCON\n3 1\nEXP 3\nOBJACOORD\n1\n0 1\nACOORD\n1\n0 0 1\nBCOORD\n2\n1 1\n2 1\n",
    };
    const page = await open();
    const objectives = [];
    for (const [name, text] of Object.entries(files)) {
      await choose(page, name, text);
      objectives.push(JSON.parse(await download(page, `${name[0]}-least-norm.json`)).objective);
    }
    expect(objectives).toEqual([3, 4, Math.E].map((value) => expect.closeTo(value, 6)));
  });

  it("repairs a pasted matrix and keeps its labels", async () => {
    const page = await open();
    await page.fill("#matrix", "\t<b>a</b>\tb\tc\n<b>a</b>\t1\t1\t0\nb\t1\t1\t1\nc\t0\t1\t1");
    await page.click("#repair");
    await finished(page);
    expect(await page.locator("#run b").count()).toBe(0);
    const { values, labels } = readMatrixCsv(await download(page, ".csv"));
    expect(labels).toEqual(["<b>a</b>", "b", "c"]);
    expect(values[0]).toEqual([1, 0.7607, 0.1573].map((value) => expect.closeTo(value, 4)));
    expect(await page.locator(".numbers mark").first().innerText()).toMatch(/^0\.760[67]/);
    expect(await page.innerText(".summary")).not.toMatch(/dimension|rank|objective/);
  });

  it("names the line at fault, and then proves a problem infeasible", async () => {
    const page = await open();
    await choose(page, "bad.dat-s", SDPA.replace("0 1 2 2 1", "0 1 2 2 <b>"));
    await expectText(page, "#error").toMatch(/line 6.*<b>/);
    await choose(page, "infeasible.dat-s", SDPA.replace("3\n1\n", "3\n-1\n"));
    await expectText(page, ".status").toBe("primal infeasible");
    expect(await page.innerText("#error")).toBe("");
    expect(JSON.parse(await download(page, ".json"))).toMatchObject({
      status: "primal_infeasible",
      objective: null,
      certificate: { kind: expect.any(String) },
    });
    expect(await page.locator("#figures figure").count()).toBe(0);
  });

  it("takes a typed or a loaded target, and shows what moved", async () => {
    const page = await open();
    await page.fill("#goal", "z, 1");
    await choose(page, "plan.mps", mps("x"));
    await expectText(page, "#error").toMatch(/^The target: .*"z".* such as x, y\./);

    await page.fill("#goal", "x, 3\ny, 2");
    await page.click("#solve");
    await finished(page);
    expect(await rowsOf(page, "What moved")).toEqual(
      expect.arrayContaining(["x 3 1.5 -1.5", "y 2 0.5 -1.5"]),
    );

    await choose(page, "before.json", '{ "y": 5 }', "#goal-file");
    await finished(page);
    expect(await rowsOf(page, "What moved")).toEqual(["y 5 2 -3"]);
    expect(JSON.parse(await download(page, "plan-nearest.json")).primal.distance).toBeCloseTo(3, 6);

    await page.click("#goal-loaded button");
    await page.fill("#goal", '{ "X": [[[1, 0, 0], [0, 0, 0], [0, 0, 2]]] }');
    await choose(page, "disc.dat-s", SDPA);
    await finished(page);
    expect(await rowsOf(page, "What moved in X")).toContain("3, 3 2 0 -2");
  });

  it("finds a use for each dropped file, or says that it has none", async () => {
    const page = await open();
    await drop(page, "h1", { "guess.csv": "1,2\n2,1\n" });
    await finished(page);
    expect(await rowsOf(page, "What moved")).toEqual(["1, 2 2 1 -1"]);

    await drop(page, "h1", { "before.csv": "y,5\n", "plan.mps": mps("x"), "other.mps": mps("w") });
    await finished(page);
    expect(await rowsOf(page, "What moved")).toEqual(["y 5 2 -3"]);
    expect(await page.innerText("#notes")).toContain("Not opened: other.mps.");
  });

  it("keeps the variances of covariances, unless told that they are correlations", async () => {
    const page = await open();
    await page.fill("#matrix", "4, 1.5\n1.5, 9");
    await page.click("#repair");
    await finished(page);
    expect(await page.innerText("#notes")).toContain("read as covariances");
    expect(await rowsOf(page, "The numbers")).toEqual(["1 4 1.5", "2 1.5 9"]);
    expect(readMatrixCsv(await download(page, "correlation.csv")).values[0]).toEqual([1, 0.25]);

    await page.getByLabel("Correlations").check();
    await page.click("#repair");
    await finished(page);
    expect(await page.innerText("#notes")).toContain("choose “Covariances”");
    expect(await page.innerText("#notes")).not.toContain("--");
    expect(await page.locator(".numbers mark").allInnerTexts()).toEqual(["1", "1", "1", "1"]);
  });

  it("offers to relax integer variables", async () => {
    const page = await open();
    await choose(page, "whole.mps", mps("x").replace("ENDATA", "BOUNDS\n BV b x\nENDATA"));
    await expectText(page, "#error").toContain("choose “Relax integer variables”");
    await page.click("#relax-now");
    await finished(page);
    expect(await page.innerText(".status")).toBe("optimal");
    expect(await page.isChecked("#relax")).toBe(true);
  });

  it("keeps long, wide and many names, and large ticks, inside their plots", async () => {
    const page = await open();
    const clipped = () =>
      page.$$eval("#figures svg text", (texts) =>
        texts
          .filter((text) => {
            const [inner, outer] = [text, text.ownerSVGElement].map((node) => node.getBoundingClientRect());
            return inner.left < outer.left || inner.right > outer.right || inner.bottom > outer.bottom + 1;
          })
          .map((text) => text.textContent),
      );
    const labels = Array.from({ length: 30 }, (_, i) =>
      i % 2 ? `日本国債十年物利回り指数先物${i}` : `WWW Treasury ${i}Y`,
    );
    const rows = labels.map((label, i) => [label, ...labels.map((_, j) => +(i === j))]);
    await page.fill("#matrix", [["", ...labels], ...rows].join("\n"));
    await page.click("#repair");
    await finished(page);
    expect(await page.locator("#figures svg text", { hasText: "WWW Treasury 28Y" }).count()).toBe(4);
    expect(await clipped()).toEqual([]);

    const names = Array.from({ length: 250 }, (_, j) => `x${j}`);
    const [columns, bounds] = [
      names.map((x) => ` ${x} c 1\n`),
      names.map((x, j) => ` FX b ${x} ${(j - 125) * 7e4}\n`),
    ];
    await choose(
      page,
      "millions.mps",
      `NAME\nROWS\n N c\nCOLUMNS\n${columns.join("")}BOUNDS\n${bounds.join("")}ENDATA\n`,
    );
    await finished(page);
    expect(await page.locator("#figures svg text", { hasText: "-8000000" }).count()).toBe(1);
    expect(await clipped()).toEqual([]);
  });

  /** Presses Cancel from inside the page as the first plot arrives, which leaves the run no time to finish. */
  async function cancelRun(page, presses) {
    const watching = await page.evaluateHandle((presses) => {
      const seen = new Promise((resolve) => {
        const observer = new MutationObserver(() => {
          if (!document.querySelector("#figures figure")) return;
          observer.disconnect();
          const [button, line] = ["cancel", "progress"].map((id) => document.getElementById(id));
          button.focus();
          for (let k = 0; k < presses; k++) button.click();
          resolve({ text: line.textContent, isMuted: !!line.closest("[aria-busy=true]") });
        });
        observer.observe(document.querySelector("#figures"), { childList: true });
      });
      return { seen };
    }, presses);
    await choose(page, "cut.dat-s", writeSdpa(maxCut({ seed: 1, size: 300 })));
    const seen = await watching.evaluate(({ seen }) => seen);
    await finished(page);
    return seen;
  }

  it("says that it is cancelling, keeps the focus, and saves the point with its status", async () => {
    const page = await open();
    expect(await cancelRun(page, 1)).toEqual({ text: "Cancelling…", isMuted: false });
    expect(await page.innerText(".status")).toBe("aborted");
    expect(await page.evaluate(() => document.activeElement.id)).toBe("run-title");
    const saved = JSON.parse(await download(page, "cut-aborted.json"));
    expect(saved).toMatchObject({ format: "sdproj-result", status: "aborted", X: expect.any(Array) });
  });

  it("solves without the network, even after its solver was stopped", async () => {
    const page = await open();
    await expectText(page, "#demo-status").toMatch(/^optimal/);
    await page.context().setOffline(true);
    expect(await cancelRun(page, 2)).toMatchObject({ text: "Stopped." });
    await page.click("#sample-plan");
    await finished(page);
    expect(await page.innerText(".summary")).toMatch(/^optimal.*objective\s+420\s/s);
  });
});
