// Every solved fleet, the frontier, and the band beside it in which any better fleet must lie.

import * as Plot from "@observablehq/plot";
import { extent } from "d3-array";
import type { VNode } from "preact";
import { useMemo } from "preact/hooks";

import { SvgDownload } from "../downloads/svg";
import type { Page } from "../page";
import { Answer } from "../panels/Answer";
import { Amount, Choice, Panel } from "../ui/controls";
import { Key } from "../ui/symbols";
import * as words from "../words";
import { Chart, span } from "./Chart";
import { type Cloud, dots } from "./cloud";
import { DesignSpace } from "./DesignSpace";
import { Picker } from "./Picker";
import { type Upright, uprightOf } from "./upright";

export function TradeSpace({ page }: { page: Page }): VNode {
  const { fleets, scenario, view, choose, frontier } = page;
  // By vessels a budget is no line on the chart, so it takes the dearer fleets away instead.
  const budget = view.x === "vessels" ? view.maxCost : null;
  const upright = uprightOf(page);
  const cloud = useMemo(
    (): Cloud => ({
      rows: budget === null ? fleets.solved : fleets.solved.filter((row) => fleets.cost[row] <= budget),
      x: (row) => fleets[view.x][row],
      y: upright.of,
    }),
    [fleets, view.x, view.y, budget],
  );
  const plot = useMemo(
    () => tradePlot(page, cloud, upright),
    [cloud, frontier, view.zoom && [view.maxCost, view.minUtility].join()],
  );
  const gap = view.x === "cost" ? fleets.columns.certified_gap : null;
  const limited = view.maxCost !== null || view.minUtility !== null;

  return (
    <Panel id="trade" title="Trade space" actions={<SvgDownload of="the trade space" />}>
      <div class="controls">
        <Amount
          label="Maximum cost"
          unit={scenario.cost_unit}
          value={view.maxCost}
          onChange={(maxCost) => choose({ maxCost })}
        />
        <Amount
          label="Minimum utility"
          unit="%"
          most={100}
          value={view.minUtility === null ? null : words.percentOf(view.minUtility)}
          onChange={(percent) =>
            choose({ minUtility: percent === null ? null : Number((percent / 100).toPrecision(12)) })
          }
        />
        <Choice
          label="Across"
          options={{ cost: "Cost", vessels: "Vessels" }}
          value={view.x}
          onChange={(x) => choose({ x })}
        />
        <Choice
          label="Up"
          options={{ utility: "Utility", objective: words.measure(scenario) }}
          value={upright.shows}
          onChange={(y) => choose({ y })}
        />
      </div>
      <figure>
        <Chart
          label={`${upright.title} against ${view.x} for ${words.counted(cloud.rows.length, "fleet")}. The arrow keys move along the frontier.`}
          plot={plot}
          onKeyDown={(event) => walk(page, event)}
        >
          {(frame) => (
            <Picker page={page} frame={frame} cloud={cloud}>
              <DesignSpace upright={upright} page={page} frame={frame} />
            </Picker>
          )}
        </Chart>
        <figcaption class="legend">
          <Key label="Frontier">
            <path class="steps" d="M-8,4H0V-4H8" />
          </Key>
          {gap !== null && (
            <Key label={`Certified band, ${words.gap(gap)} better`}>
              <rect class="band" x={-8} y={-4} width={16} height={8} />
            </Key>
          )}
          <Key label="Solved fleet">
            <path class="dots fleets" d="M0,0h0" stroke-width={6} />
          </Key>
          <Key label="Selected">
            <g class="ring selected">
              <circle r={5} />
            </g>
          </Key>
          {(limited || view.zoom) && (
            <label class="tick">
              <input
                type="checkbox"
                checked={view.zoom}
                onChange={(event) => choose({ zoom: event.currentTarget.checked })}
              />
              Zoom to the limits
            </label>
          )}
        </figcaption>
      </figure>
      <Answer page={page} />
    </Panel>
  );
}

function tradePlot(
  { fleets, scenario, view, frontier }: Page,
  cloud: Cloud,
  upright: Upright,
): Plot.PlotOptions {
  const allowed = view.zoom ? cloud.rows.filter((row) => fleets.within(row, view)) : [];
  const framed = allowed.length > 0 ? allowed : cloud.rows;
  const [[left = 0, right = 0], [low = 0, high = 0]] = [extent(framed, cloud.x), extent(framed, cloud.y)];
  const gap = view.x === "cost" ? fleets.columns.certified_gap : null;
  const better = (y: number, by: number): number => (upright.lowerIsBetter ? y / (1 + by) : y * (1 + by));
  // A wide band early in a sweep must not squash the fleets into a corner.
  const room = Math.min(gap ?? 0, 0.25);
  const across = span(view.zoom ? left : 0, right);
  const up = span(Math.min(low, better(low, room)), Math.max(high, better(high, room)));
  const [spareAcross, spareUp] = [(across[1] - across[0]) * 0.025, (up[1] - up[0]) * 0.04];
  const end = across[1] + spareAcross;

  const steps = frontier.map((row) => [cloud.x(row), cloud.y(row)]);
  const until = (x: number): number[][] => {
    const before = steps.filter(([at]) => at <= x);
    return before.length > 0 ? [...before, [x, before[before.length - 1][1]]] : [];
  };
  const certified = gap === null ? [] : until(Math.min(end, fleets.columns.space_max_cost ?? end));
  return {
    x: {
      domain: [Math.max(0, across[0] - spareAcross), end],
      label: view.x === "cost" ? words.costTitle(scenario) : "Vessels",
      tickFormat: (value: number) =>
        view.x === "cost" || Number.isInteger(value) ? words.amount(value) : "",
    },
    y: {
      domain: [Math.max(0, up[0] - spareUp), up[1] + spareUp],
      label: upright.title,
      tickFormat:
        upright.shows === "utility"
          ? (value: number): string => `${words.percentOf(value)}%`
          : high < 9e4
            ? words.score
            : "~s",
    },
    marks: [
      dots(cloud, "fleets"),
      Plot.areaY(certified, {
        x: "0",
        y1: "1",
        y2: ([, y]: number[]) => better(y, gap ?? 0),
        curve: "step-after",
        className: "band",
        clip: true,
      }),
      Plot.line(certified, {
        x: "0",
        y: ([, y]: number[]) => better(y, gap ?? 0),
        curve: "step-after",
        className: "band-edge",
        clip: true,
      }),
      Plot.line(until(end), { curve: "step-after", className: "steps", clip: true }),
      dots({ ...cloud, rows: frontier }, "frontier"),
    ],
  };
}

function walk({ frontier, fleets, view, selected, choose }: Page, event: KeyboardEvent): void {
  const along = fleets[view.x];
  const here = selected === null ? -Infinity : along[selected];
  const moves: Partial<Record<string, number>> = {
    ArrowRight: frontier.find((row) => along[row] > here),
    ArrowLeft: frontier.findLast((row) => along[row] < here),
    Home: frontier.at(0),
    End: frontier.at(-1),
  };
  const row = moves[event.key];
  if (row === undefined || event.altKey || event.metaKey) return;
  event.preventDefault();
  choose({ fleet: fleets.key(row) });
}
