// How far a vessel really reaches: its range or its time's sailing, less the detour.

import { range } from "d3-array";
import { geoCircle } from "d3-geo";

import { eachCovered, type Post } from "../data/deployment";
import type { Point, Scenario } from "../data/wire";
import { type Ground, polyline } from "./ground";

const MOST_SPOKES = 500;

/** The edge of a post's reach; `null` if it has none, or a table gives the distances. */
export function reachRing(scenario: Scenario, post: Post, mission: number): Point[] | null {
  const reach = scenario.types[post.type].reach[mission];
  if (reach === null || scenario.metric === "matrix") return null;
  const [centre, radius] = [scenario.sites.points[post.site], reach / scenario.detour];
  if (scenario.metric === "euclidean") {
    const turns = range(121).map((step) => ((step % 120) * Math.PI) / 60);
    return turns.map((turn) => [centre[0] + radius * Math.cos(turn), centre[1] + radius * Math.sin(turn)]);
  }
  const degrees = Math.min(179.9, (radius / scenario.earth_radius) * (180 / Math.PI));
  return geoCircle().center(centre).radius(degrees).precision(3)().coordinates[0] as Point[];
}

/** A path for a post's reach. Where distances follow roads or go round land, that is no circle. */
export function reachPath(scenario: Scenario, ground: Ground, post: Post, mission: number): string {
  const ring = reachRing(scenario, post, mission);
  if (ring) return ground.outline(ring);
  const covered: number[] = [];
  eachCovered(scenario, post, mission, (node) => covered.push(node));
  if (ground.cells) return ground.rim(covered);
  const site = ground.project(scenario.sites.points[post.site]);
  const every = Math.ceil(covered.length / MOST_SPOKES);
  return covered.map((node, at) => (at % every === 0 ? polyline([site, ground.nodes[node]]) : "")).join("");
}
