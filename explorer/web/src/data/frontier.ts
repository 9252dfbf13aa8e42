// Questions that a frontier answers.

import type { Fleets, Limits } from "./fleets";

/** The best fleet for the budget; without one, the cheapest that is good enough; or else the knee. */
export function suggested(fleets: Fleets, limits: Limits): number | null {
  const allowed = fleets.frontier.filter((row) => fleets.within(row, limits));
  if (allowed.length === 0) return null;
  if (limits.maxCost !== null) return allowed[allowed.length - 1];
  return limits.minUtility !== null ? allowed[0] : knee(fleets);
}

/** The point furthest above the straight line between the frontier's ends. */
function knee({ frontier, cost, merit }: Fleets): number {
  const [first, last] = [frontier[0], frontier[frontier.length - 1]];
  const slope = (merit[last] - merit[first]) / (cost[last] - cost[first]);
  const height = (row: number): number => merit[row] - slope * cost[row];
  return frontier.reduce((best, row) => (height(row) > height(best) ? row : best));
}

/** A stretch of budget, and what each unit of money improves the objective by over it. */
export interface Return {
  from: number;
  to: number;
  perUnit: number;
}

/** The slopes of the frontier's concave hull. Those of single steps swing too much to read. */
export function returns({ frontier, cost, merit }: Fleets): Return[] {
  const slope = (from: number, to: number): number => (merit[to] - merit[from]) / (cost[to] - cost[from]);
  const hull: number[] = [];
  for (const row of frontier) {
    while (
      hull.length > 1 &&
      slope(hull[hull.length - 2], hull[hull.length - 1]) <= slope(hull[hull.length - 1], row)
    )
      hull.pop();
    hull.push(row);
  }
  return hull
    .slice(1)
    .map((row, at) => ({ from: cost[hull[at]], to: cost[row], perUnit: slope(hull[at], row) }));
}

/** The frontier's best fleet for a budget, or its first. */
export function bestFor(fleets: Fleets, budget: number): number {
  return fleets.frontier.findLast((row) => fleets.cost[row] <= budget) ?? fleets.frontier[0];
}
