// How a vessel type looks. Each has a shape as well as a colour, so colour is never the only clue.

import {
  symbol,
  symbolCircle,
  symbolCross,
  symbolDiamond2,
  symbolSquare,
  symbolStar,
  symbolTriangle,
  symbolWye,
} from "d3-shape";
import type { ComponentChildren, VNode } from "preact";

import type { Scenario } from "../data/wire";

const COLOURS = 9;
const SHAPES = [
  symbol(symbolDiamond2, 104)(),
  symbol(symbolSquare, 78)(),
  symbol(symbolTriangle, 70)(),
  symbol(symbolCircle, 84)(),
  symbol(symbolCross, 84)(),
  symbol(symbolStar, 62)(),
  "M0,7.3L-6.4,-3.7H6.4Z",
  symbol(symbolWye, 78)(),
];

export function colourOf(type: number): string {
  return `var(--type-${type % COLOURS})`;
}

/** A colour for text on the type's own. */
export function inkOn(type: number): string {
  return `var(--on-type-${type % COLOURS}, #101a2b)`;
}

export function shapeOf(type: number): string {
  return SHAPES[type % SHAPES.length] ?? "";
}

/** A small picture, drawn around the origin. */
export function Swatch({ children }: { children: ComponentChildren }): VNode {
  return (
    <svg class="swatch" width={18} height={18} viewBox="-9 -9 18 18" aria-hidden="true">
      {children}
    </svg>
  );
}

export function TypeName({
  scenario,
  type,
  prefix = "",
}: {
  scenario: Scenario;
  type: number;
  prefix?: string;
}): VNode {
  return (
    <Key label={prefix + scenario.types[type].name}>
      <path d={shapeOf(type)} fill={colourOf(type)} />
    </Key>
  );
}

/** One entry of a legend. */
export function Key({ label, children }: { label: string; children: ComponentChildren }): VNode {
  return (
    <span class="key">
      <Swatch>{children}</Swatch>
      <span data-label>{label}</span>
    </span>
  );
}
