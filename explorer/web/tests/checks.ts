// What several tests ask of a page.

import assert from "node:assert/strict";

import axe from "axe-core";
import type { FeatureCollection } from "geojson";
import type { Page } from "playwright-core";

import { assertClose, cells, download, figures, numberIn, showing } from "./browser";
import { keyOf, type Result } from "./fleetsweep";

/** The card has the command line's numbers, and rounds none of them in the fleet's favour. */
export async function assertCard(page: Page, result: Result): Promise<void> {
  await showing(page, keyOf(result));
  const card = await figures(page, "#card");
  assert.equal(numberIn(card.Cost), result.cost);
  assert.equal(numberIn(card.Vessels), result.vessels);
  assertClose(card.Objective, result.objective, 1e-6 * result.objective);
  const { response_mean: mean, response_worst: worst, covered, covered_by_mission: byMission = {} } = result;
  if (mean === undefined || worst === undefined) assertRoundedUp(numberIn(card.Bound), result.bound, 1e-6);
  else {
    assertRoundedUp(result.bound, numberIn(card.Bound), 1e-6);
    assertRoundedUp(numberIn(card["Mean response"]), mean, 1e-3);
    assertRoundedUp(numberIn(card["Worst response"]), worst, 1e-3);
  }
  assertRoundedUp(numberIn(card.Gap) / 100, result.gap && Math.max(result.gap, 1e-6), 0.1);
  const missions = await cells(page, "#missions");
  assert.deepEqual(
    missions.map(([name]) => name),
    Object.keys(byMission),
  );
  const shares: [string, number][] = missions.map(([name, , shown]) => [shown, byMission[name]]);
  if (covered === undefined) assert(!("Covered" in card));
  else shares.push([card.Covered, covered]);
  for (const [shown, share] of shares) {
    assertClose(shown, 100 * share - 0.05, 0.05 + 1e-9);
  }
}

export function assertRoundedUp(shown: number, exact: number, share: number): void {
  assert(shown >= exact * (1 - 1e-12) && shown <= exact * (1 + share), `${shown} is not ${exact} rounded up`);
}

export async function mapFeatures(page: Page, kind: string): Promise<FeatureCollection["features"]> {
  const { features } = JSON.parse(await download(page, "Download the map as GeoJSON")) as FeatureCollection;
  return features.filter(({ properties }) => properties?.kind === kind);
}

/** The objective that follows from the page's own count of the vessels in reach of each node. */
export async function objectiveOfMap(page: Page, missions: string[], decay: number): Promise<number> {
  let objective = 0;
  for (const mission of missions) {
    if (missions.length > 1) await page.getByLabel("Mission", { exact: true }).selectOption(mission);
    for (const { properties } of await mapFeatures(page, "node")) {
      const { weight, vessels_in_reach: vessels } = properties as Record<string, number>;
      for (let earlier = 0; earlier < Math.min(vessels, 20); earlier++)
        objective += weight * decay ** earlier;
    }
  }
  return objective;
}

/** Axe finds nothing, and the page does not scroll sideways: wide and narrow, light and dark. */
export async function assertAccessible(page: Page): Promise<void> {
  await page.evaluate(axe.source);
  for (const [width, colorScheme] of [
    [390, "dark"],
    [1440, "light"],
  ] as const) {
    await page.setViewportSize({ width, height: 900 });
    await page.emulateMedia({ colorScheme });
    await page.waitForFunction(() => document.documentElement.scrollWidth <= innerWidth);
    const { violations } = await page.evaluate<axe.AxeResults>("axe.run({ resultTypes: ['violations'] })");
    assert.deepEqual(
      violations.flatMap(({ id, nodes }) =>
        nodes.map(({ html, failureSummary }) => `${id}: ${html} ${failureSummary}`),
      ),
      [],
    );
  }
}
