// What the map shows of one deployment, or of none, on one mission.

import { firstResponses, type Solved } from "../data/deployment";
import { hasReach, isResponse, timeUnit } from "../data/objective";
import type { Scenario } from "../data/wire";
import type { Shade } from "../view";
import { MOST_SHAPES } from "./cells";
import { type Shading, shadingOf } from "./shading";

export interface Scene {
  scenario: Scenario;
  mission: number;
  solved: Solved | null;
  shade: Shade;
  shading: Shading;
  /** Whether the map is about reach. For median and center it is so only when asked. */
  showReach: boolean;
  /** No vessel earns anything for it or, where the map is not about reach, can serve it. */
  uncovered: (node: number) => boolean;
  /** The traits of the nodes that need any. */
  needs: Map<number, string[]>;
  showSites: boolean;
}

/** The shadings that suit a scenario, with their names. The first is its default. */
export function shadesOf(scenario: Scenario, mission: number): Partial<Record<Shade, string>> {
  const [weight, count] = ["Demand", "Vessels in reach"];
  const first = timeUnit(scenario) === scenario.unit ? "Nearest vessel" : "First response";
  if (isResponse(scenario)) return hasReach(scenario, mission) ? { first, weight, count } : { first, weight };
  return scenario.fade > 1 ? { credit: "Cover", weight, count, first } : { weight, count, first };
}

/** `outOfReach` is given on a scenario's own page: the nodes that no vessel could cover. */
export function sceneOf(
  scenario: Scenario,
  mission: number,
  solved: Solved | null,
  wanted: Shade | null,
  outOfReach: number[] | undefined,
): Scene {
  const shades = Object.keys(shadesOf(scenario, mission)) as Shade[];
  const shade = shades.find((it) => it === wanted) ?? shades[0];
  const showReach = !isResponse(scenario) || shade === "count";
  const [credit, times] = [solved?.cover?.missions[mission].credit, firstResponses(solved, mission)];
  const beyond = new Set(outOfReach);
  const { nodes, sites } = scenario;
  const ownSites = sites.ids.length !== nodes.ids.length || sites.ids.some((id, at) => id !== nodes.ids[at]);
  return {
    scenario,
    mission,
    solved,
    shade,
    shading: shadingOf(scenario, mission, shade, solved),
    showReach,
    uncovered: (node) =>
      !credit || !times ? beyond.has(node) : showReach ? credit[node] === 0 : times[node] === Infinity,
    needs: new Map(scenario.needs.flatMap((need) => need.nodes.map((node) => [node, need.traits]))),
    showSites: ownSites && sites.ids.length <= (outOfReach ? MOST_SHAPES : 300),
  };
}
