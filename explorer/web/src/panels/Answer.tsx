// The design space's answer in words. Nothing here may claim more than is proven.

import type { VNode } from "preact";

import type { Fleets } from "../data/fleets";
import { suggested } from "../data/frontier";
import type { Scenario } from "../data/wire";
import type { Page } from "../page";
import * as words from "../words";

/** ` of at most 10 vessels for at most 500 million USD`: the fleets that a proof speaks of. */
export function provenFor({ columns }: Fleets, scenario: Scenario, budget: number | null = null): string {
  const cost = Math.min(budget ?? Infinity, columns.space_max_cost ?? Infinity);
  const size =
    columns.space_max_vessels === null
      ? ""
      : ` of at most ${words.counted(columns.space_max_vessels, "vessel")}`;
  return size + (cost < Infinity ? ` for at most ${words.money(cost, scenario)}` : "");
}

export function Answer({ page }: { page: Page }): VNode {
  const { fleets, scenario, view, selected, choose } = page;
  const row = suggested(fleets, view);
  if (view.maxCost === null && view.minUtility === null) {
    return (
      <p class="answer idle">
        Type or drag a maximum cost to find the best fleet for that money. Click any fleet to see where it
        stands. Utility is{" "}
        {fleets.lowerIsBetter
          ? "the best objective found as a share of a fleet's own"
          : "a fleet's objective as a share of the best found"}
        .
      </p>
    );
  }
  if (row === null)
    return (
      <p class="answer" role="status">
        No fleet found is within these limits.
      </p>
    );

  const gap = fleets.columns.certified_gap;
  const question =
    view.maxCost === null
      ? `The cheapest fleet found with ${words.percentOf(view.minUtility ?? 0)}% utility`
      : `The best fleet${gap === null || provenFor(fleets, scenario) ? " found" : ""} for ${words.money(view.maxCost, scenario)}`;
  const better = gap ? `more than ${words.gap(gap)} better` : "better";
  return (
    <p class="answer" role="status">
      {question} is <b>{words.mix(fleets.counts(row), scenario)}</b>: {words.share(fleets.utility(row))}{" "}
      utility{fleets.lowerIsBetter && ` and a ${words.worth(fleets.objective[row], scenario)}`} for{" "}
      {words.amount(fleets.cost[row])}.{" "}
      {gap === null
        ? "A fleet that was not solved may do better."
        : `No other fleet${provenFor(fleets, scenario, view.maxCost ?? fleets.cost[row])} does ${better}.`}{" "}
      {row !== selected && (
        <button type="button" class="link" onClick={() => choose({ fleet: fleets.key(row) })}>
          Show it
        </button>
      )}
    </p>
  );
}
