// Where the selected fleet stands, and what it covers on one mission.

import type { VNode } from "preact";
import { useMemo } from "preact/hooks";

import { type Deployment, inHours } from "../data/deployment";
import type { Scenario } from "../data/wire";
import { saveGeojson } from "../downloads/geojson";
import { SvgDownload } from "../downloads/svg";
import { Choice, Download, Menu, Panel } from "../ui/controls";
import { Key, TypeName } from "../ui/symbols";
import type { Choose, View } from "../view";
import * as words from "../words";
import { cellsOf, MOST_SHAPES } from "./cells";
import { Drawing, type Scene } from "./Drawing";
import { HATCH } from "./layers";
import { NodeTable, saveNodes } from "./NodeTable";
import { shadingOf } from "./shading";

interface Props {
  scenario: Scenario;
  deployment: Deployment | null;
  /** On a scenario's own page: for each mission, the nodes that no vessel could cover. */
  outOfReach?: number[][];
  view: View;
  choose: Choose;
}

export function MapPanel({ scenario, deployment, outOfReach, view, choose }: Props): VNode {
  const names = scenario.missions.map(({ name }) => name);
  const mission = Math.max(0, names.indexOf(view.mission ?? ""));
  const cover = deployment?.solved?.cover ?? null;
  const scene = useMemo((): Scene => {
    const covered = cover?.missions[mission] ?? null;
    const beyond = new Set(outOfReach?.[mission]);
    const { nodes, sites } = scenario;
    const ownSites =
      sites.ids.length !== nodes.ids.length || sites.ids.some((id, at) => id !== nodes.ids[at]);
    return {
      scenario,
      mission,
      cover,
      shading: shadingOf(scenario, mission, view.shade, covered),
      uncovered: (node) => (covered ? covered.counts[node] === 0 : beyond.has(node)),
      showSites: ownSites && sites.ids.length <= (outOfReach ? MOST_SHAPES : 300),
    };
  }, [scenario, cover, mission, view.shade]);

  const actions = scenario.coordinates ? (
    <>
      <Download format="GeoJSON" of="the map" onClick={() => saveGeojson(scenario, cover, mission)} />
      <SvgDownload of="the map" />
    </>
  ) : (
    <Download format="CSV" of="the nodes" onClick={() => saveNodes(scene)} />
  );
  const shades = {
    weight: "Demand",
    count: "Vessels in reach",
    first: inHours(scenario) ? "First response" : "Nearest vessel",
  };
  const covers = cover
    ? `The fleet covers ${words.share(cover.missions[mission].share)} of the nodes on ${names[mission]}.`
    : "";
  return (
    <Panel id="map" title={outOfReach ? "Demand" : "Deployment"} actions={actions}>
      <div class="controls">
        {names.length > 1 && (
          <Menu
            label="Mission"
            options={names}
            value={names[mission]}
            onChange={(name) => choose({ mission: name })}
          />
        )}
        {scenario.coordinates && !outOfReach && (
          <Choice
            label="Shading"
            options={shades}
            value={view.shade}
            onChange={(shade) => choose({ shade })}
          />
        )}
      </div>
      {scenario.coordinates ? (
        <figure>
          <Drawing
            scene={scene}
            label={`Map of the demand. ${covers} Once it is zoomed, the arrow keys pan.`}
          />
          <Legend scene={scene} deployment={deployment} beyond={outOfReach?.[mission].length} />
        </figure>
      ) : (
        <NodeTable scene={scene} />
      )}
    </Panel>
  );
}

function Legend({
  scene,
  deployment,
  beyond,
}: {
  scene: Scene;
  deployment: Deployment | null;
  beyond: number | undefined;
}): VNode {
  const { scenario, cover, mission, shading } = scene;
  const nodes = scenario.weights.length;
  const missed = cover ? Math.round(nodes * (1 - cover.missions[mission].share)) : beyond;
  const dotted = useMemo(() => nodes <= MOST_SHAPES && !cellsOf(scenario), [scenario]);
  const step = Math.max(32, ...shading.classes.map(({ label }) => 6.5 * label.length + 6));
  const idle = cover?.posts.some(({ type }) => scenario.types[type].reach[mission] === null);
  return (
    <figcaption class="map-legend">
      <div class="legend">
        <span class="ramp">
          <span data-label>{shading.title}</span>
          {shading.classes.map(({ label, colour }) => (
            <span key={label} class="step">
              <svg width={step} height={9} aria-hidden="true">
                <rect width={step} height={9} fill={colour} />
              </svg>
              <span data-label>{label}</span>
            </span>
          ))}
        </span>
        {missed !== undefined && (
          <Key label={`${cover ? "Uncovered" : "Out of all reach"}: ${words.counted(missed, "node")}`}>
            {dotted ? (
              <circle class="missed" r={5} fill="none" stroke-width={1.6} />
            ) : (
              <rect class="missed" x={-7} y={-7} width={14} height={14} rx={2} fill={HATCH} />
            )}
          </Key>
        )}
      </div>
      <div class="legend">
        {cover &&
          deployment?.counts.map(
            (count, type) =>
              count > 0 && <TypeName key={type} scenario={scenario} type={type} prefix={`${count} × `} />,
          )}
        {idle && (
          <Key label="Not on this mission">
            <circle class="hollow" r={4.5} />
          </Key>
        )}
        {scenario.stations.length > 0 && (
          <Key label="Station">
            <circle class="station" r={7} />
          </Key>
        )}
        {scene.showSites && (
          <Key label="Site">
            <path class="sites" d="M0,0h0" />
          </Key>
        )}
      </div>
    </figcaption>
  );
}
