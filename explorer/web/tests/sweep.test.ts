// A finished sweep, live and as a report: the page says what the command line says.

import assert from "node:assert/strict";
import { after, before, suite, test } from "node:test";

import type { Browser, Page } from "playwright-core";

import { assertClose, cells, download, figures, launch, numberIn, showing, visit } from "./browser";
import { assertAccessible, assertCard, assertRoundedUp, mapFeatures, objectiveOfMap } from "./checks";
import { type Frontier, keyOf, type Result, Workplace } from "./fleetsweep";

const place = new Workplace();
const urls = { live: "", report: place.url("report.html") };
let browser: Browser;
let frontier: Frontier;

before(async () => {
  frontier = place.json("sweep", "norway", "--design", "lhs", "--samples", "36");
  place.run("report", "-o", "report.html");
  [browser, urls.live] = await Promise.all([launch(), place.listen("serve")]);
});
after(() => Promise.all([browser.close(), place.close()]));

/** The fleets of the table's download, which is every page of it. */
async function listed(page: Page): Promise<string[][]> {
  const lines = (await download(page, "Download the table as CSV")).trim().split("\n");
  return lines.slice(1).map((line) => line.split(","));
}

async function assertListed(page: Page, ...query: string[]): Promise<Result[]> {
  const { points } = place.json<Frontier>("frontier", ...query);
  const rows = (await listed(page)).map((row) => [
    row.slice(0, 8).join(),
    Number(row[9]),
    Number(row[11]),
    Number(row[14]),
  ]);
  assert(points.length > 0);
  assert.deepEqual(
    rows.sort(),
    points.map((point) => [keyOf(point), point.cost, point.objective, point.utility]).sort(),
  );
  return points;
}

for (const kind of ["live", "report"] as const) {
  suite(`the ${kind} page`, () => {
    test("has the frontier and its certificate", () =>
      visit(browser, urls[kind], async (page) => {
        await assertListed(page);
        const top = await figures(page, ".masthead");
        assert.equal(numberIn(top["Fleets solved"]), frontier.solved);
        assert.equal(numberIn(top["On the frontier"]), frontier.points.length);
        if (frontier.certified_gap === null) assert.equal(top["Certified gap"], "none");
        else assertRoundedUp(numberIn(top["Certified gap"]) / 100, frontier.certified_gap, 0.1);
        await page.getByRole("radio", { name: "Vessels", exact: true }).check();
        await assertListed(page, "--by", "vessels");
      }));

    test("shows the fleet that is clicked, and keeps it in the URL", () =>
      visit(browser, urls[kind], async (page) => {
        const [, x, y] =
          /^M([\d.]+),([\d.]+)/.exec(
            (await page.locator("#trade .chart .dots.frontier").getAttribute("d")) ?? "",
          ) ?? [];
        await page.locator("#trade .chart").click({ position: { x: Number(x), y: Number(y) } });
        const [cheapest] = frontier.points;
        await assertCard(page, cheapest);
        const vessels = (await mapFeatures(page, "vessel")).map(({ properties, geometry }) => [
          properties?.vessel as string,
          properties?.site as string,
          geometry,
        ]);
        assert.deepEqual(
          vessels,
          cheapest.deployment.map(({ vessel, site, lon, lat }) => [
            vessel,
            site,
            { type: "Point", coordinates: [lon, lat] },
          ]),
        );
        assertClose(
          await objectiveOfMap(page, Object.keys(cheapest.covered_by_mission ?? {}), 0.5),
          cheapest.objective,
          1e-6,
        );

        await page.waitForURL(/mission=search-and-rescue/);
        await page.reload();
        await assertCard(page, cheapest);
        assert.equal(await page.getByLabel("Mission", { exact: true }).inputValue(), "search-and-rescue");
      }));

    test("narrows the design space, typed or dragged", () =>
      visit(browser, urls[kind], async (page) => {
        await page.getByLabel("Maximum cost").fill("1200");
        await page.getByLabel("Minimum utility").fill("70");
        const allowed = await assertListed(page, "--max-cost", "1200", "--min-utility", "0.7");
        assert(allowed.length < frontier.points.length);
        await assertCard(page, allowed[allowed.length - 1]);
        await page.locator("#trade .design-space").waitFor();

        const handle = page.locator("#trade .handle.x text");
        await handle.hover();
        const { x, y } = (await handle.boundingBox()) ?? { x: 0, y: 0 };
        await page.mouse.down();
        await page.mouse.move(x + 150, y, { steps: 4 });
        await page.mouse.up();
        const dragged = await page.getByLabel("Maximum cost").inputValue();
        assert(Number(dragged) > 1400, dragged);
        await assertListed(page, "--max-cost", dragged, "--min-utility", "0.7");
        await page.waitForURL(new RegExp(`max-cost=${dragged}&min-utility=0.7`));
      }));
  });
}

test("the table sorts, with the fleets that have no objective last", () =>
  visit(browser, `${urls.report}#rows=all`, async (page) => {
    const results = place.json<Result[]>("results");
    await page.getByRole("button", { name: "Objective" }).click();
    await page.getByRole("button", { name: "Objective" }).click();
    const expected = results.map(({ objective = -1 }) => objective).sort((a, b) => b - a);
    assert.deepEqual(
      (await listed(page)).map((row) => Number(row[11] || -1)),
      expected,
    );
    assertClose((await cells(page, "#table"))[0][2], expected[0], 0.005);
  }));

test("the keyboard walks the frontier, and pins two fleets to compare", () =>
  visit(browser, urls.report, async (page) => {
    const [first, second] = frontier.points;
    for (const [key, point] of [
      ["Home", first],
      ["ArrowRight", second],
    ] as const) {
      await page.locator("#trade .chart").press(key);
      await showing(page, keyOf(point));
      await page.getByRole("button", { name: "Pin to compare" }).press("Enter");
    }
    await page.getByRole("button", { name: "Show B" }).waitFor();
    const [cost, , objective] = await cells(page, "#comparison");
    assert.deepEqual(cost.slice(1, 3).map(numberIn), [first.cost, second.cost]);
    assertClose(objective[3], second.objective - first.objective, 0.005);
    await page.waitForURL((url) => url.hash.endsWith(`pin=${keyOf(first)}&pin=${keyOf(second)}`));
    await assertAccessible(page);
  }));

test("every chart downloads as an SVG that needs no style sheet", () =>
  visit(browser, urls.report, async (page) => {
    for (const chart of ["the trade space", "the map", "the mix", "the returns", "the gaps"]) {
      const svg = await download(page, `Download ${chart} as SVG`);
      const parsed = await page.evaluate((text) => {
        const file = new DOMParser().parseFromString(text, "image/svg+xml");
        return {
          faults: file.querySelectorAll("parsererror").length,
          paths: file.querySelectorAll("path[d^=M]").length,
        };
      }, svg);
      assert(parsed.faults === 0 && parsed.paths > 1 && !svg.includes("var(--"), chart);
      assert.match(svg, /Norwegian coast guard/);
    }
  }));
