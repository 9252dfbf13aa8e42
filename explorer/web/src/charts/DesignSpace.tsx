// The design space on the trade-space chart: shaded, with a handle to drag on each limit.

import { tickStep } from "d3-array";
import type { VNode } from "preact";

import type { Page } from "../page";
import * as words from "../words";
import type { Frame } from "./Chart";

export function DesignSpace({ page, frame }: { page: Page; frame: Frame }): VNode {
  const { view, choose, fleets } = page;
  const { left, right, top, bottom } = frame;
  const perUtility = view.y === "utility" ? 1 : fleets.best;
  const byCost = view.x === "cost";
  const x = byCost && view.maxCost !== null ? clamp(frame.x(view.maxCost), left, right) : right;
  const y = view.minUtility !== null ? clamp(frame.y(view.minUtility * perUtility), top, bottom) : bottom;

  const dragCost = (pixel: number): void =>
    choose({ maxCost: pixel >= right ? null : snap(frame.x.invert(Math.max(pixel, left)), frame.x.domain) });
  const dragUtility = (pixel: number): void => {
    const utility = Math.min(1, frame.y.invert(pixel) / perUtility);
    choose({ minUtility: pixel >= bottom ? null : snap(utility, [frame.y.domain[0] / perUtility, 1]) });
  };
  return (
    <>
      {(x < right || y < bottom) && (
        <>
          <path class="veil" d={`M${x},${top - 6}H${right + 6}V${bottom + 3}H${left - 3}V${y}H${x}Z`} />
          <rect class="design-space" x={left} y={top} width={x - left} height={y - top} />
        </>
      )}
      {byCost && !view.zoom && (
        <Handle
          along="x"
          at={x}
          from={top}
          to={bottom}
          onDrag={dragCost}
          set={view.maxCost !== null}
          label={view.maxCost === null ? "Max cost" : `Max ${words.amount(view.maxCost)}`}
        />
      )}
      {!view.zoom && (
        <Handle
          along="y"
          at={y}
          from={left}
          to={right}
          onDrag={dragUtility}
          set={view.minUtility !== null}
          label={view.minUtility === null ? "Min utility" : `Min ${words.percentOf(view.minUtility)}%`}
        />
      )}
    </>
  );
}

interface HandleProps {
  along: "x" | "y";
  at: number;
  from: number;
  to: number;
  set: boolean;
  label: string;
  onDrag: (pixel: number) => void;
}

function Handle({ along, at, from, to, set, label, onDrag }: HandleProps): VNode {
  const width = 32 + 6.2 * label.length;
  const line = along === "x" ? `M${at},${from}V${to}` : `M${from},${at}H${to}`;
  // The grip stays on the line, and the label turns away from the axis's title.
  const turned = along === "x" && at < width + 56;
  const [x, y] = along === "x" ? [turned ? at - 12 : at - width + 12, from - 26] : [to - width - 6, at - 24];
  const drag = (event: PointerEvent): void => {
    const grip = event.currentTarget as SVGGElement;
    const origin = along === "x" ? event.clientX : event.clientY;
    grip.setPointerCapture(event.pointerId);
    grip.onpointermove = (move): void => onDrag(at + (along === "x" ? move.clientX : move.clientY) - origin);
    grip.onlostpointercapture = (): null => (grip.onpointermove = null);
  };
  return (
    <g class={set ? "limit set" : "limit"} data-unprinted={set ? undefined : true}>
      <path class="edge" d={line} />
      <g class={`handle ${along}`} onPointerDown={drag}>
        {set && <path class="grab" d={line} />}
        <rect x={x} y={y} width={width} height={20} rx={10} />
        <text x={x + (turned ? 22 : 9)} y={y + 14}>
          {label}
        </text>
        <path
          class="grip"
          d={along === "x" ? `M${at - 1.5},${y + 6}v8m3,0v-8` : `M${x + width - 15},${y + 8.5}h8m0,3h-8`}
        />
      </g>
    </g>
  );
}

function clamp(value: number, low: number, high: number): number {
  return Math.min(high, Math.max(low, value));
}

/** The nearest round number, at about a pixel or two. */
function snap(value: number, [low, high]: [number, number]): number {
  const step = tickStep(low, high, 300);
  return Number((Math.round(value / step) * step).toPrecision(12));
}
