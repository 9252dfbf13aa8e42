// The map itself: its layers in order, and what the pointer is on.

import { leastIndex, mean } from "d3-array";
import type { VNode } from "preact";
import { useMemo, useState } from "preact/hooks";

import { type Cover, inHours, weightOf } from "../data/deployment";
import type { Point, Scenario } from "../data/wire";
import { pointerIn, Tip, useSize } from "../ui/layout";
import { colourOf } from "../ui/symbols";
import * as words from "../words";
import { groundOf, polyline } from "./ground";
import { type Camera, Grid, Hatch, type Marker, markersOf, Nodes, ScaleBar, Vessels } from "./layers";
import { reachPath } from "./reach";
import type { Shading } from "./shading";
import { useZoom, ZoomButtons } from "./zoom";

export interface Scene {
  scenario: Scenario;
  mission: number;
  cover: Cover | null;
  shading: Shading;
  uncovered: (node: number) => boolean;
  showSites: boolean;
}

export function Drawing({ scene, label }: { scene: Scene; label: string }): VNode {
  const [box, size] = useSize();
  const ground = useMemo(() => size && groundOf(scene.scenario, size), [scene.scenario, size]);
  const zoom = useZoom(box.current, size);
  return (
    <div
      class={zoom.transform.k > 1 ? "map zoomed" : "map"}
      ref={box}
      role="group"
      aria-label={label}
      onKeyDown={zoom.onKeyDown}
    >
      {ground && <Layers scene={scene} camera={{ ground, zoom: zoom.transform }} />}
      <ZoomButtons zoom={zoom} />
    </div>
  );
}

function Layers({ scene, camera }: { scene: Scene; camera: Camera }): VNode {
  const { scenario, mission, cover, shading, uncovered } = scene;
  const { ground, zoom } = camera;
  const frame = { width: ground.width, height: ground.height, "aria-hidden": true };
  const [pointer, setPointer] = useState<Point | null>(null);
  const place = (site: number): Point => zoom.apply(ground.project(scenario.sites.points[site]));

  // An element that is the same object as before is not drawn again.
  const nodes = useMemo(
    () => (
      <svg key="nodes" class="layer still" {...frame}>
        <Hatch />
        <Nodes {...camera} shading={shading} uncovered={uncovered} />
      </svg>
    ),
    [ground, zoom, shading, uncovered],
  );
  const land = useMemo(
    () => (
      <svg key="land" class="layer still" {...frame}>
        <path class="land" d={ground.land} transform={zoom.toString()} />
        <Grid {...camera} />
      </svg>
    ),
    [ground, zoom],
  );
  const posts = cover?.posts ?? [];
  const reaches = useMemo(
    () => posts.map((post) => reachPath(scenario, ground, post, mission)),
    [cover, ground, mission],
  );
  const opacity = useMemo(() => reachOpacity(scene), [scene]);
  const markers = useMemo(() => markersOf(scenario, camera, posts), [cover, ground, zoom]);
  const sites = useMemo(
    () =>
      scene.showSites ? scenario.sites.points.map((_, site) => `${polyline([place(site)])}h0`).join("") : "",
    [ground, zoom, scene.showSites],
  );

  const marker = pointer && closest(markers, ({ at }) => at, pointer, 10);
  const node =
    pointer && marker === null
      ? closest(ground.nodes, (at) => at, zoom.invert(pointer), 12 / Math.sqrt(zoom.k))
      : null;
  const lit = marker === null ? null : markers[marker].post;
  const kind = scenario.metric !== "matrix" ? "circles" : ground.cells ? "rims" : "spokes";
  return (
    <>
      <svg class="layer" {...frame}>
        <rect class={scenario.coast ? "sea" : "plane"} width={ground.width} height={ground.height} />
      </svg>
      {ground.landOnTop ? [nodes, land] : [land, nodes]}
      <svg
        class="layer"
        {...frame}
        onPointerMove={(event) => setPointer(pointerIn(event))}
        onPointerLeave={() => setPointer(null)}
      >
        <g class={`reaches ${kind}`} transform={zoom.toString()} stroke-opacity={opacity}>
          {posts.map((post, at) => (
            <path
              key={at}
              class={post === lit ? "lit" : lit ? "dimmed" : undefined}
              d={reaches[at]}
              stroke={colourOf(post.type)}
              fill={colourOf(post.type)}
            />
          ))}
        </g>
        <path class="sites" d={sites} />
        {scenario.stations.map(({ site }) => (
          <circle
            key={site}
            class="station"
            cx={place(site)[0]}
            cy={place(site)[1]}
            r={scenario.stations.length > 30 ? 7 : 12}
          />
        ))}
        <Vessels scenario={scenario} markers={markers} mission={mission} />
        <ScaleBar {...camera} unit={scenario.unit} />
      </svg>
      {pointer && (marker ?? node) !== null && (
        <Tip x={pointer[0]} y={pointer[1]} within={ground}>
          {marker !== null && <AboutVessel scene={scene} marker={markers[marker]} />}
          {node !== null && <AboutNode scene={scene} node={node} />}
        </Tip>
      )}
    </>
  );
}

/** The more the reaches overlap, the fainter each is drawn, so that the shading shows through. */
function reachOpacity({ cover, mission }: Scene): number {
  const depth = mean(cover?.missions[mission].counts ?? []) ?? 0;
  return Math.max(0.3, Math.min(0.95, 1.3 / Math.sqrt(depth)));
}

function closest<T>(items: T[], place: (item: T) => Point, [x, y]: Point, radius: number): number | null {
  const squared = (item: T): number => (place(item)[0] - x) ** 2 + (place(item)[1] - y) ** 2;
  const at = leastIndex(items.map(squared)) ?? -1;
  return at >= 0 && squared(items[at]) <= radius ** 2 ? at : null;
}

function AboutVessel({
  scene: { scenario, mission },
  marker: { post },
}: {
  scene: Scene;
  marker: Marker;
}): VNode {
  const { name, reach } = scenario.types[post.type];
  const task = scenario.missions[mission].name;
  const distance = reach[mission];
  return (
    <>
      <b>
        {post.vessels > 1 && `${post.vessels} × `}
        {name} at {scenario.sites.ids[post.site]}
      </b>
      <span>
        {distance === null ? `Cannot do ${task}` : `Reaches ${words.rough(distance)} ${scenario.unit}`}
      </span>
      <span>Adds {words.score(post.adds)} to the objective</span>
    </>
  );
}

function AboutNode({
  scene: { scenario, mission, cover, uncovered },
  node,
}: {
  scene: Scene;
  node: number;
}): VNode {
  const covered = cover?.missions[mission];
  const first = words.rough(covered?.first[node] ?? 0);
  return (
    <>
      <b>
        {scenario.nodes.ids[node]}, weight {words.score(weightOf(scenario, node, mission))}
      </b>
      {uncovered(node) ? (
        <span>No vessel in reach</span>
      ) : (
        covered && (
          <span>
            {words.counted(covered.counts[node], "vessel")} in reach;{" "}
            {inHours(scenario)
              ? `the first arrives in ${first} h`
              : `the nearest is ${first} ${scenario.unit} away`}
          </span>
        )
      )}
    </>
  );
}
