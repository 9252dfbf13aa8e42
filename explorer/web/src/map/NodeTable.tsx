// What stands in for the map where a scenario has no coordinates.

import { range } from "d3-array";
import type { VNode } from "preact";
import { useMemo } from "preact/hooks";

import { weightOf } from "../data/deployment";
import { saveCsv } from "../downloads/csv";
import { Scroller } from "../ui/controls";
import * as words from "../words";
import type { Scene } from "./Drawing";
import { firstResponseTitle } from "./shading";

const MOST_ROWS = 300;

export function NodeTable({ scene }: { scene: Scene }): VNode {
  const { scenario, mission, uncovered } = scene;
  const cover = scene.cover?.missions[mission];
  const nodes = useMemo(() => {
    const weight = (node: number): number => weightOf(scenario, node, mission);
    return range(scenario.weights.length).sort(
      (a, b) => Number(uncovered(b)) - Number(uncovered(a)) || weight(b) - weight(a),
    );
  }, [scenario, mission, uncovered]);
  return (
    <div class="node-table">
      <Scroller label="Demand nodes">
        <table>
          <thead>
            <tr>
              <th class="text">Node</th>
              <th>Weight</th>
              <th>{cover ? "Vessels in reach" : "Within reach"}</th>
              {cover && <th>{firstResponseTitle(scenario)}</th>}
            </tr>
          </thead>
          <tbody>
            {nodes.slice(0, MOST_ROWS).map((node) => (
              <tr key={node}>
                <td class="text">{scenario.nodes.ids[node]}</td>
                <td>{words.score(weightOf(scenario, node, mission))}</td>
                <td>
                  {uncovered(node) ? (
                    <span class="badge failed">uncovered</span>
                  ) : (
                    (cover?.counts[node] ?? "–")
                  )}
                </td>
                {cover && <td>{uncovered(node) ? "–" : words.rough(cover.first[node])}</td>}
              </tr>
            ))}
          </tbody>
        </table>
      </Scroller>
      <p class="aside">
        The scenario has no coordinates, so there is no map. Uncovered nodes come first, the heaviest on top.
        {nodes.length > MOST_ROWS &&
          ` These are ${MOST_ROWS} of ${words.whole(nodes.length)}; the CSV has all.`}
      </p>
    </div>
  );
}

export function saveNodes({ scenario, mission, cover }: Scene): void {
  const covered = cover?.missions[mission];
  const rows = scenario.nodes.ids.map((id, node) => [
    id,
    weightOf(scenario, node, mission),
    covered?.counts[node] ?? null,
    covered?.first[node] ?? null,
  ]);
  saveCsv("nodes.csv", [
    ["node", "weight", "vessels in reach", firstResponseTitle(scenario).toLowerCase()],
    ...rows,
  ]);
}
