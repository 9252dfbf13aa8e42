// One fleet where it stands: what it covers, how soon, and what each vessel adds.

import { type Cover, coverOf } from "./cover";
import { relativeGap } from "./fleets";
import { isResponse } from "./objective";
import { type Post, postsOf } from "./posts";
import { type Response, responseOf } from "./response";
import type { FleetData, Scenario, Status } from "./wire";

export interface Solved {
  objective: number;
  bound: number;
  gap: number;
  posts: Post[];
  /** `null` if a report had no room for the fleet's distances. What its vessels add is then unknown too. */
  cover: Cover | null;
  /** The same, and only for median and center. */
  response: Response | null;
}

export interface Deployment {
  key: string;
  counts: number[];
  vessels: number;
  cost: number;
  status: Status;
  reason: string | null;
  solved: Solved | null;
}

export function deploy(scenario: Scenario, counts: number[], cost: number, data: FleetData): Deployment {
  const { status, reason, objective } = data;
  const vessels = counts.reduce((sum, count) => sum + count, 0);
  const solved = objective === null ? null : solve(scenario, counts, objective, data);
  return { key: counts.join(","), counts, vessels, cost, status, reason, solved };
}

function solve(scenario: Scenario, counts: number[], objective: number, data: FleetData): Solved {
  const bound = data.bound ?? Infinity;
  const posts = postsOf(scenario, counts, data);
  return {
    objective,
    bound,
    gap: relativeGap(objective, bound),
    posts,
    cover: data.distances && coverOf(scenario, posts),
    response: data.distances && isResponse(scenario) ? responseOf(scenario, posts, data) : null,
  };
}

/** For each node, when the first vessel arrives. For coverage, only vessels with some credit count. */
export function firstResponses(solved: Solved | null, mission: number): Float64Array | undefined {
  return solved?.response?.missions[mission].times ?? solved?.cover?.missions[mission].first;
}
