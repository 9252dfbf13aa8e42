// What a scenario's objective measures, and which way is better.

import { sum } from "d3-array";

import type { Scenario } from "./wire";

/** Whether the objective is made of response times, so that lower is better. */
export function isResponse({ objective_kind: kind }: Scenario): boolean {
  return kind === "median" || kind === "center";
}

export function weightOf(scenario: Scenario, node: number, mission: number): number {
  const { demand, weight } = scenario.missions[mission];
  return (demand ?? scenario.weights)[node] * weight;
}

const totalWeights = new WeakMap<Scenario, number>();

/** What an objective is divided by for people. A median then becomes the mean response. */
export function divisorOf(scenario: Scenario): number {
  if (scenario.objective_kind !== "median") return 1;
  const total =
    totalWeights.get(scenario) ??
    sum(scenario.missions, ({ demand, weight }) => weight * sum(demand ?? scenario.weights));
  totalWeights.set(scenario, total);
  return total || 1;
}

/** The unit of response times; `null` where some are hours and others distances. */
export function timeUnit(scenario: Scenario): string | null {
  if (isResponse(scenario)) return scenario.response_unit;
  // Coverage does not depend on them, so it can fall back on distances for all.
  const allMove = scenario.types.every(({ pace }) => !pace.includes(0));
  return scenario.response_unit === "h" && allMove ? "h" : scenario.unit;
}

/** For each type and mission, what a distance is divided by to give a response time. */
export function pacesOf(scenario: Scenario): number[][] {
  const distances = timeUnit(scenario) === scenario.unit;
  return scenario.types.map(({ pace }) => pace.map((own) => (distances ? null : own) ?? 1));
}

/** Whether covering means anything on a mission. Median and center can do without a reach. */
export function hasReach(scenario: Scenario, mission?: number): boolean {
  const among = (reach: (number | null)[]): (number | null)[] =>
    mission === undefined ? reach : [reach[mission]];
  return !isResponse(scenario) || scenario.types.some(({ reach }) => among(reach).some((it) => it !== null));
}
