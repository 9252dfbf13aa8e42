// One fleet where it stands: what it covers, how soon, and what each vessel adds.

import { around, type Around } from "./distance";
import { relativeGap } from "./fleets";
import type { FleetData, Scenario, Status } from "./wire";

/** The vessels of one type on one site. */
export interface Post {
  type: number;
  site: number;
  vessels: number;
  near: Around;
  /** What the objective would lose without one of them. */
  adds: number;
}

export interface MissionCover {
  /** For each node, the vessels that have it in reach. */
  counts: Uint32Array;
  /** For each node, when the first of those arrives; Infinity where none does. */
  first: Float64Array;
  share: number;
}

export interface Cover {
  posts: Post[];
  missions: MissionCover[];
  /** The share of nodes that are covered on any mission. */
  share: number;
}

export interface Deployment {
  key: string;
  counts: number[];
  vessels: number;
  cost: number;
  status: Status;
  reason: string | null;
  solved: { objective: number; bound: number; gap: number; cover: Cover } | null;
}

export function deploy(scenario: Scenario, counts: number[], cost: number, data: FleetData): Deployment {
  const { status, reason, objective } = data;
  const bound = data.bound ?? Infinity;
  const solved =
    objective === null
      ? null
      : {
          objective,
          bound,
          gap: relativeGap(objective, bound),
          cover: cover(scenario, posts(scenario, counts, data)),
        };
  const vessels = counts.reduce((sum, count) => sum + count, 0);
  return { key: counts.join(","), counts, vessels, cost, status, reason, solved };
}

export function weightOf(scenario: Scenario, node: number, mission: number): number {
  const { demand, weight } = scenario.missions[mission];
  return (demand ?? scenario.weights)[node] * weight;
}

/** Whether first responses are hours. Without every type's speed they can only be distances. */
export function inHours(scenario: Scenario): boolean {
  return scenario.types.every((type) => type.pace);
}

/** Calls `each` for the nodes that a post covers on a mission. */
export function eachCovered(
  scenario: Scenario,
  post: Post,
  mission: number,
  each: (node: number, distance: number) => void,
): void {
  const reach = scenario.types[post.type].reach[mission];
  if (reach === null) return;
  const { nodes, distances } = post.near;
  for (let at = 0; at < nodes.length; at++) if (distances[at] <= reach) each(nodes[at], distances[at]);
}

function posts(scenario: Scenario, counts: number[], data: FleetData): Post[] {
  const found: Post[] = [];
  let next = 0;
  counts.forEach((count, type) => {
    const longest = Math.max(...scenario.types[type].reach.map((reach) => reach ?? -1));
    for (const site of data.sites.slice(next, (next += count))) {
      const last = found.at(-1);
      if (last?.type === type && last.site === site) last.vessels++;
      else
        found.push({
          type,
          site,
          vessels: 1,
          near: around(scenario, site, longest, data.distances[site]),
          adds: 0,
        });
    }
  });
  return found;
}

function cover(scenario: Scenario, posts: Post[]): Cover {
  const nodes = scenario.weights.length;
  const anyMission = new Uint8Array(nodes);
  const hours = inHours(scenario);
  const vessels = posts.reduce((sum, post) => sum + post.vessels, 0);
  const earnedByLast = Array.from({ length: vessels + 1 }, (_, count) =>
    count > 0 && count <= scenario.depth ? scenario.decay ** (count - 1) : 0,
  );

  const missions = scenario.missions.map((_, mission): MissionCover => {
    const [counts, first] = [new Uint32Array(nodes), new Float64Array(nodes).fill(Infinity)];
    for (const post of posts) {
      const pace = (hours ? scenario.types[post.type].pace : null) ?? 1;
      eachCovered(scenario, post, mission, (node, distance) => {
        counts[node] += post.vessels;
        first[node] = Math.min(first[node], distance / pace);
        anyMission[node] = 1;
      });
    }
    for (const post of posts) {
      eachCovered(scenario, post, mission, (node) => {
        post.adds += weightOf(scenario, node, mission) * earnedByLast[counts[node]];
      });
    }
    return { counts, first, share: shareAboveZero(counts) };
  });
  return { posts, missions, share: shareAboveZero(anyMission) };
}

function shareAboveZero(values: Uint8Array | Uint32Array): number {
  let above = 0;
  for (const value of values) if (value > 0) above++;
  return above / values.length;
}
