// Zooming and panning that never take the page's own scrolling away.

import { select } from "d3-selection";
import {
  zoom as zoomBehaviour,
  type D3ZoomEvent,
  zoomIdentity,
  type ZoomTransform,
  zoomTransform,
} from "d3-zoom";
import type { VNode } from "preact";
import { useLayoutEffect, useMemo, useState } from "preact/hooks";

import type { Size } from "../ui/layout";

export interface Zoom {
  transform: ZoomTransform;
  scaleBy: (factor: number) => void;
  onKeyDown: (event: KeyboardEvent) => void;
}

const CLOSEST = 16;
const KEYS: Partial<Record<string, [number, number]>> = {
  ArrowLeft: [1, 0],
  ArrowRight: [-1, 0],
  ArrowUp: [0, 1],
  ArrowDown: [0, -1],
};

export function useZoom(element: HTMLDivElement | null, size: Size | null): Zoom {
  const [transform, setTransform] = useState(zoomIdentity);
  const behaviour = useMemo(
    () =>
      zoomBehaviour<HTMLDivElement, unknown>()
        .scaleExtent([1, CLOSEST])
        .duration(0)
        .filter(function (event: MouseEvent | TouchEvent) {
          if ((event.target as Element).closest("button")) return false;
          if ("touches" in event) return event.touches.length > 1 || zoomTransform(this).k > 1;
          return event.type === "wheel" ? event.ctrlKey : event.button === 0;
        })
        .on("zoom", (event: D3ZoomEvent<HTMLDivElement, unknown>) => setTransform(event.transform)),
    [],
  );
  useLayoutEffect(() => {
    if (!element || !size) return;
    behaviour.translateExtent([
      [0, 0],
      [size.width, size.height],
    ]);
    behaviour(select(element));
    behaviour.translateBy(select(element), 0, 0);
  }, [element, size]);

  const scaleBy = (factor: number): void => {
    if (element) behaviour.scaleBy(select(element), factor);
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    const way = KEYS[event.key];
    if (!element || !way || transform.k === 1) return;
    event.preventDefault();
    behaviour.translateBy(select(element), (60 * way[0]) / transform.k, (60 * way[1]) / transform.k);
  };
  return { transform, scaleBy, onKeyDown };
}

export function ZoomButtons({ zoom }: { zoom: Zoom }): VNode {
  const button = (label: string, factor: number, path: string, spent: boolean): VNode => (
    <button type="button" aria-label={label} aria-disabled={spent} onClick={() => zoom.scaleBy(factor)}>
      <svg class="icon" viewBox="0 0 16 16" aria-hidden="true">
        <path d={path} />
      </svg>
    </button>
  );
  return (
    <div class="zoom">
      {button("Zoom in", 2, "M3,8H13M8,3V13", zoom.transform.k >= CLOSEST)}
      {button("Zoom out", 0.5, "M3,8H13", zoom.transform.k <= 1)}
    </div>
  );
}
