// Nodes that form a grid are drawn as cells that tile the sea; all others as dots.

import { group, median, min, pairs } from "d3-array";

import type { Point } from "../data/wire";

/** Past this, cells would be smaller than the squares that nodes are then gathered in. */
export const MOST_SHAPES = 30_000;

export function cellCorners(points: Point[], geographic: boolean): Point[][] | null {
  if (points.length > MOST_SHAPES) return null;
  const rows = group(points, ([, north]) => north);
  const height = spacing([...rows.keys()]);
  const shrink = (north: number): number =>
    geographic ? Math.max(0.01, Math.cos((north * Math.PI) / 180)) : 1;
  const steps = [...rows]
    .filter(([, row]) => row.length > 3)
    .map(([north, row]) => ({ north, step: spacing(row.map(([east]) => east)) }));
  const even = steps.flatMap(({ north, step }) => (step === null ? [] : [{ north, step }]));
  if (height === null || even.length < Math.max(2, rows.size / 2)) return null;

  // Columns are either so many degrees apart on every row, or so many miles.
  const degrees = median(even, ({ step }) => step) ?? 0;
  const miles = median(even, ({ north, step }) => step * shrink(north)) ?? 0;
  const sameDegrees =
    even.filter(({ step }) => Math.abs(step / degrees - 1) < 1e-3).length > 0.7 * even.length;
  return points.map(([east, north]) => {
    const half = (sameDegrees ? degrees : miles / shrink(north)) / 2;
    const [south, top] = [north - height / 2, north + height / 2].map((edge) =>
      geographic ? Math.max(-90, Math.min(90, edge)) : edge,
    );
    return [
      [east - half, south],
      [east + half, south],
      [east + half, top],
      [east - half, top],
    ];
  });
}

/** The step between values, if most neighbours are that one step apart. */
function spacing(values: number[]): number | null {
  const gaps = pairs(Float64Array.from(values).sort(), (low, high) => high - low);
  const least = min(gaps) ?? 0;
  return least > 0 && gaps.filter((gap) => gap < least * 1.02).length > gaps.length * 0.6 ? least : null;
}
