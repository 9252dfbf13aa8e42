// What the map shows, as GeoJSON: nodes, stations, vessels, and their reach on one mission.

import { geoEquirectangular, geoStream } from "d3-geo";
import type { Feature, Geometry, MultiPolygon, Polygon, Position } from "geojson";

import { firstResponses } from "../data/deployment";
import { hasReach, timeUnit, weightOf } from "../data/objective";
import { eachWithin, type Post } from "../data/posts";
import type { Point } from "../data/wire";
import { reachRing } from "../map/reach";
import type { Scene } from "../map/scene";
import { save } from "./save";

export function saveGeojson({ scenario, solved, mission, needs }: Scene): void {
  const { nodes, sites, types } = scenario;
  const name = scenario.missions[mission].name;
  const covered = hasReach(scenario, mission) ? solved?.cover?.missions[mission] : undefined;
  const first = firstResponses(solved, mission);
  const firstKey = timeUnit(scenario) === "h" ? "first_response_hours" : "nearest_vessel";
  const fades = scenario.fade > 1;
  const position = ([east, north]: Point): Position => [
    scenario.coast && Math.abs(east) > 180 ? east - 360 * Math.sign(east) : east,
    north,
  ];
  const point = (at: Point): Geometry => ({ type: "Point", coordinates: position(at) });
  const feature = (geometry: Geometry, properties: object): Feature => ({
    type: "Feature",
    geometry,
    properties,
  });

  const reachOf = (post: Post, reach: number): Geometry => {
    const ring = reachRing(scenario, post, reach);
    if (ring)
      return scenario.coast
        ? cutAtAntimeridian({ type: "Polygon", coordinates: [ring] })
        : { type: "Polygon", coordinates: [ring] };
    const coordinates: Position[] = [];
    eachWithin(post, reach, (node) => coordinates.push(position(nodes.points[node])));
    return { type: "MultiPoint", coordinates };
  };
  const features = [
    ...(solved?.posts ?? []).flatMap((post) => {
      const who = { vessel: types[post.type].name, site: sites.ids[post.site] };
      const reach = types[post.type].reach[mission];
      const vessel = feature(point(sites.points[post.site]), {
        kind: "vessel",
        ...who,
        adds: solved?.cover && post.adds,
      });
      const area =
        reach === null || !covered
          ? []
          : [
              feature(reachOf(post, reach), {
                kind: "reach",
                ...who,
                mission: name,
                reach,
                fades_to: fades ? reach * scenario.fade : undefined,
                unit: scenario.unit,
              }),
            ];
      return [...Array<Feature>(post.vessels).fill(vessel), ...area];
    }),
    ...scenario.stations.map(({ site, vessels }) =>
      feature(point(sites.points[site]), { kind: "station", site: sites.ids[site], required: vessels }),
    ),
    ...nodes.points.map((at, node) =>
      feature(point(at), {
        kind: "node",
        node: nodes.ids[node],
        mission: name,
        weight: weightOf(scenario, node, mission),
        vessels_in_reach: covered?.counts[node],
        credit: fades ? covered?.credit[node] : undefined,
        [firstKey]: first?.[node],
        needs: needs.get(node)?.join(", "),
      }),
    ),
  ];
  save("map.geojson", "application/geo+json", JSON.stringify({ type: "FeatureCollection", features }));
}

/** A spherical polygon as RFC 7946 wants it: flat, anticlockwise, and cut at the 180th meridian. */
function cutAtAntimeridian(polygon: Polygon): Polygon | MultiPolygon {
  const rings: Position[][] = [];
  const flat = geoEquirectangular()
    .scale(180 / Math.PI)
    .translate([0, 0])
    .reflectY(true)
    .precision(0);
  const nothing = (): void => undefined;
  const rounded = (degrees: number): number => Math.round(degrees * 1e5) / 1e5;
  const collect = {
    polygonStart: nothing,
    polygonEnd: nothing,
    lineStart: (): number => rings.push([]),
    lineEnd: nothing,
    point: (lon: number, lat: number): number => rings[rings.length - 1].push([rounded(lon), rounded(lat)]),
  };
  geoStream(polygon, flat.stream(collect));
  const closed = rings.map((ring) => [...ring, ring[0]].reverse());
  const anticlockwise = (ring: Position[]): boolean =>
    ring.slice(1).reduce((area, [x, y], at) => area + ring[at][0] * y - x * ring[at][1], 0) >= 0;
  const shells = closed.filter(anticlockwise);
  if (shells.length > 1) return { type: "MultiPolygon", coordinates: shells.map((shell) => [shell]) };
  return { type: "Polygon", coordinates: [...shells, ...closed.filter((ring) => !anticlockwise(ring))] };
}
