// Sorts the nodes into a few shades, by weight, by vessels in reach or by first response.

import { bisectLeft, bisectRight, max, nice, quantileSorted, range, ticks } from "d3-array";

import { inHours, type MissionCover, weightOf } from "../data/deployment";
import type { Scenario } from "../data/wire";
import type { View } from "../view";
import * as words from "../words";

const SHADES = 6;

export interface Shading {
  title: string;
  classes: { label: string; colour: string }[];
  /** A node's class; -1 for none, where nobody comes. */
  classOf: (node: number) => number;
}

export function shadingOf(
  scenario: Scenario,
  mission: number,
  shade: View["shade"],
  cover: MissionCover | null,
): Shading {
  if (shade === "weight" || !cover) return byWeight(scenario, mission);
  return shade === "count" ? byCount(cover) : byFirstResponse(scenario, mission, cover);
}

export function firstResponseTitle(scenario: Scenario): string {
  return inHours(scenario) ? "First response, hours" : `Nearest vessel, ${scenario.unit}`;
}

function ramp(labels: string[], darkestFirst = false): Shading["classes"] {
  return labels.map((label, at) => {
    const step = labels.length === 1 ? 1 : Math.round((at * (SHADES - 1)) / (labels.length - 1));
    return { label, colour: `var(--shade-${darkestFirst ? SHADES - 1 - step : step})` };
  });
}

function byWeight(scenario: Scenario, mission: number): Shading {
  const weights = Float64Array.from(scenario.weights, (_, node) => weightOf(scenario, node, mission));
  const distinct = [...new Set(weights.slice().sort())];
  const few = distinct.length <= SHADES;
  const steps = range(1, SHADES).map((at) =>
    Number((quantileSorted(distinct, at / SHADES) ?? 0).toPrecision(2)),
  );
  const floors = few ? distinct : [distinct[0], ...new Set(steps.filter((step) => step > distinct[0]))];
  return {
    title: "Demand weight",
    classes: ramp(floors.map((floor) => (few ? words.rough(floor) : `${words.rough(floor)}+`))),
    classOf: (node) => bisectRight(floors, weights[node]) - 1,
  };
}

function byCount({ counts }: MissionCover): Shading {
  // The same classes for every fleet, so that maps can be compared.
  const floors = [1, 2, 3, 4, 6, 10];
  return {
    title: "Vessels in reach",
    classes: ramp(["1", "2", "3", "4–5", "6–9", "10+"]),
    classOf: (node) => bisectRight(floors, counts[node]) - 1,
  };
}

function byFirstResponse(scenario: Scenario, mission: number, { first }: MissionCover): Shading {
  const hours = inHours(scenario);
  const longest =
    max(scenario.types, ({ reach, pace }) => (reach[mission] ?? 0) / ((hours ? pace : null) ?? 1)) ?? 0;
  const tries = [5, 4, 3, 2].map((count) =>
    ticks(...nice(0, Number(longest.toPrecision(12)) || 1, count), count).slice(1),
  );
  const ceilings = tries.find((found) => found.length <= SHADES) ?? [longest];
  return {
    title: firstResponseTitle(scenario),
    classes: ramp(
      ceilings.map((ceiling) => `≤${words.rough(ceiling)}`),
      true,
    ),
    classOf: (node) =>
      first[node] < Infinity ? Math.min(ceilings.length - 1, bisectLeft(ceilings, first[node])) : -1,
  };
}
