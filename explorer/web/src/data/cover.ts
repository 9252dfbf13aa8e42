// What a deployment covers, in full or fading with distance. It follows shared/src/score/coverage.rs.

import { isResponse, pacesOf, weightOf } from "./objective";
import { eachWithin, type Post } from "./posts";
import type { Scenario } from "./wire";

export interface MissionCover {
  /** For each node, the vessels that have it in reach. */
  counts: Uint32Array;
  /** For each node, the largest credit of any vessel: 1 within reach. */
  credit: Float64Array;
  /** For each node, when the first vessel with any credit arrives; Infinity where none does. */
  first: Float64Array;
  share: number;
}

export interface Cover {
  missions: MissionCover[];
  /** The share of nodes that are covered on any mission. */
  share: number;
}

/** A vessel that has a node past its reach, but not by much. */
interface Fading {
  post: Post;
  credit: number;
}

/** Where coverage is the objective, this also tells each post what it adds. */
export function coverOf(scenario: Scenario, posts: Post[]): Cover {
  const nodes = scenario.weights.length;
  const anyMission = new Uint8Array(nodes);
  const paces = pacesOf(scenario);
  const missions = scenario.missions.map((_, mission): MissionCover => {
    const [counts, credit] = [new Uint32Array(nodes), new Float64Array(nodes)];
    const first = new Float64Array(nodes).fill(Infinity);
    const fading = new Map<number, Fading[]>();
    for (const post of posts) {
      const reach = scenario.types[post.type].reach[mission];
      if (reach === null) continue;
      const edge = reach * scenario.fade;
      eachWithin(post, edge, (node, distance) => {
        const earned = distance <= reach ? 1 : (edge - distance) / (edge - reach);
        if (earned === 0) return;
        credit[node] = Math.max(credit[node], earned);
        first[node] = Math.min(first[node], distance / paces[post.type][mission]);
        if (distance <= reach) {
          counts[node] += post.vessels;
          anyMission[node] = 1;
        } else {
          const here = fading.get(node) ?? [];
          here.push({ post, credit: earned });
          fading.set(node, here);
        }
      });
    }
    if (!isResponse(scenario)) addLosses(scenario, mission, posts, counts, fading);
    return { counts, credit, first, share: shareAboveZero(counts) };
  });
  return { missions, share: shareAboveZero(anyMission) };
}

/** When a vessel goes, each with a smaller credit moves up a rank, and takes the share of that rank. */
function addLosses(
  scenario: Scenario,
  mission: number,
  posts: Post[],
  counts: Uint32Array,
  fading: Map<number, Fading[]>,
): void {
  const vessels = posts.reduce((sum, post) => sum + post.vessels, 0);
  const shareOfRank = Array.from({ length: vessels + 1 }, (_, rank) =>
    rank > 0 && rank <= scenario.depth ? scenario.decay ** (rank - 1) : 0,
  );
  const lossInReach = Float64Array.from(counts, (count) => shareOfRank[count]);
  for (const [node, here] of fading) {
    let rank = here.reduce((sum, { post }) => sum + post.vessels, counts[node]);
    let [loss, smaller] = [0, 0];
    for (const { post, credit } of here.sort((a, b) => a.credit - b.credit)) {
      loss += shareOfRank[rank] * (credit - smaller);
      post.adds += weightOf(scenario, node, mission) * loss;
      [rank, smaller] = [rank - post.vessels, credit];
    }
    lossInReach[node] = loss + shareOfRank[rank] * (1 - smaller);
  }
  for (const post of posts) {
    eachWithin(post, scenario.types[post.type].reach[mission] ?? -1, (node) => {
      post.adds += weightOf(scenario, node, mission) * lossInReach[node];
    });
  }
}

function shareAboveZero(values: Uint8Array | Uint32Array): number {
  let above = 0;
  for (const value of values) if (value > 0) above++;
  return above / values.length;
}
