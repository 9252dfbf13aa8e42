// The overlay of a chart of fleets: point at one to read it, and click to select it.

import type { ComponentChildren, VNode } from "preact";
import { useState } from "preact/hooks";

import { type Page, PIN_NAMES } from "../page";
import { pointerIn, Tip } from "../ui/layout";
import * as words from "../words";
import { type Frame, inside } from "./Chart";
import { type Cloud, nearest } from "./cloud";

interface Props {
  page: Page;
  frame: Frame;
  cloud: Cloud;
  children?: ComponentChildren;
}

export function Picker({ page, frame, cloud, children }: Props): VNode {
  const { fleets, scenario } = page;
  const [pointed, setPointed] = useState<{ cloud: Cloud; row: number | null } | null>(null);
  const hovered = pointed?.cloud === cloud ? pointed.row : null;
  const place = (row: number): [number, number] => [frame.x(cloud.x(row)), frame.y(cloud.y(row))];
  // In a dense cloud the frontier would be all but impossible to hit, so it pulls a little.
  const under = (event: MouseEvent): number | null => {
    if ((event.target as Element).closest(".handle")) return null;
    const at = pointerIn(event);
    return (
      nearest(cloud, frame, at, 0.75) ??
      nearest({ ...cloud, rows: page.frontier }, frame, at, 5) ??
      nearest(cloud, frame, at, 24)
    );
  };
  const ring = (row: number | null, kind: string, name?: string): VNode | null =>
    row === null || !inside(frame, ...place(row)) ? null : (
      <g class={`ring ${kind}`} transform={`translate(${place(row).join()})`}>
        <circle r={name ? 9 : 6.5} />
        {name && <text dy="0.35em">{name}</text>}
      </g>
    );
  return (
    <>
      <svg
        class={hovered === null ? "layer" : "layer pointing"}
        width={frame.width}
        height={frame.height}
        aria-hidden="true"
        onPointerMove={(event) =>
          setPointed({ cloud, row: event.pointerType === "touch" ? null : under(event) })
        }
        onPointerLeave={() => setPointed(null)}
        onClick={(event) => {
          const row = under(event);
          if (row !== null) page.choose({ fleet: fleets.key(row) });
        }}
      >
        {children}
        {ring(hovered, "hovered")}
        {ring(page.selected, "selected")}
        {page.pinned.map((row, at) => ring(row, "pinned", PIN_NAMES[at]))}
      </svg>
      {hovered !== null && (
        <Tip x={place(hovered)[0]} y={place(hovered)[1]} within={frame}>
          <b>
            {words.money(fleets.cost[hovered], scenario)} · {words.share(fleets.utility(hovered))} utility
          </b>
          <span>{words.mix(fleets.counts(hovered), scenario)}</span>
          <span>
            Gap {words.gap(fleets.gap[hovered])}, {words.worth(fleets.objective[hovered], scenario)}
          </span>
        </Tip>
      )}
    </>
  );
}
