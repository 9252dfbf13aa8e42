// How far a vessel really reaches: its range or its time's sailing, less the detour.

import { range } from "d3-array";
import { geoCircle } from "d3-geo";

import { eachWithin, type Post } from "../data/posts";
import type { Point, Scenario } from "../data/wire";
import { type Ground, polyline } from "./ground";

const MOST_SPOKES = 500;

/** The edge of a post's reach; `null` if a table gives the distances, or it may not serve all within. */
export function reachRing(scenario: Scenario, post: Post, reach: number): Point[] | null {
  if (scenario.metric === "matrix" || post.barredFrom <= reach) return null;
  const [centre, radius] = [scenario.sites.points[post.site], reach / scenario.detour];
  if (scenario.metric === "euclidean") {
    const turns = range(121).map((step) => ((step % 120) * Math.PI) / 60);
    return turns.map((turn) => [centre[0] + radius * Math.cos(turn), centre[1] + radius * Math.sin(turn)]);
  }
  const degrees = Math.min(179.9, (radius / scenario.earth_radius) * (180 / Math.PI));
  return geoCircle().center(centre).radius(degrees).precision(3)().coordinates[0] as Point[];
}

export interface Outline {
  kind: "circle" | "rim" | "spokes";
  path: string;
}

/** A post's reach. Where distances follow roads or go round land, or traits bar nodes, it is no circle. */
export function reachOutline(scenario: Scenario, ground: Ground, post: Post, reach: number): Outline {
  const ring = reachRing(scenario, post, reach);
  if (ring) return { kind: "circle", path: ground.outline(ring) };
  const covered: number[] = [];
  eachWithin(post, reach, (node) => covered.push(node));
  if (ground.cells) return { kind: "rim", path: ground.rim(covered) };
  const site = ground.project(scenario.sites.points[post.site]);
  const every = Math.ceil(covered.length / MOST_SPOKES);
  const spokes = covered.map((node, at) => (at % every === 0 ? polyline([site, ground.nodes[node]]) : ""));
  return { kind: "spokes", path: spokes.join("") };
}
