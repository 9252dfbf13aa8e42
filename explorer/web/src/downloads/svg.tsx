// A panel's figure as an SVG file that stands alone: its layers, its legend and a title.

import type { VNode } from "preact";

import { Download } from "../ui/controls";
import { save } from "./save";

const SVG = "http://www.w3.org/2000/svg";
const MARGIN = 20;
const TITLE_HEIGHT = 48;
/** The file has no style sheet, so what the page's gave each element is written on it. */
const STYLES = [
  "fill",
  "fill-opacity",
  "fill-rule",
  "stroke",
  "stroke-width",
  "stroke-opacity",
  "stroke-dasharray",
  "stroke-linecap",
  "stroke-linejoin",
  "font-size",
  "font-weight",
  "text-anchor",
  "paint-order",
  "opacity",
  "vector-effect",
];

export function SvgDownload({ of }: { of: string }): VNode {
  const download = (button: HTMLElement): void => {
    const panel = button.closest("section");
    const figure = panel?.querySelector("figure");
    if (panel && figure)
      save(
        `${panel.id}.svg`,
        "image/svg+xml",
        new XMLSerializer().serializeToString(standalone(panel, figure)),
      );
  };
  return <Download format="SVG" of={of} onClick={download} />;
}

function standalone(panel: HTMLElement, figure: HTMLElement): Element {
  const area = figure.getBoundingClientRect();
  const [width, height] = [
    Math.ceil(area.width) + 2 * MARGIN,
    Math.ceil(area.height) + TITLE_HEIGHT + 2 * MARGIN,
  ];
  const place = (box: DOMRect): { x: number; y: number } => ({
    x: box.left - area.left + MARGIN,
    y: box.top - area.top + MARGIN + TITLE_HEIGHT,
  });
  const { color, backgroundColor, fontFamily } = getComputedStyle(panel);

  const file = make("svg", {
    width,
    height,
    viewBox: `0 0 ${width} ${height}`,
    "font-family": fontFamily,
    fill: color,
  });
  file.append(
    make("rect", { width, height, fill: backgroundColor }),
    make(
      "text",
      { x: MARGIN, y: MARGIN + 14, "font-size": 16, "font-weight": 600 },
      panel.querySelector("h2")?.textContent,
    ),
    make("text", { x: MARGIN, y: MARGIN + 33, "font-size": 12 }, document.querySelector("h1")?.textContent),
  );
  for (const layer of figure.querySelectorAll<SVGSVGElement>("svg:not(.icon)")) {
    const { x, y } = place(layer.getBoundingClientRect());
    const group = make("g", { transform: `translate(${x},${y})` });
    group.append(styled(layer));
    file.append(group);
  }
  for (const label of figure.querySelectorAll("[data-label]")) {
    const box = label.getBoundingClientRect();
    const style = getComputedStyle(label);
    const { x, y } = place(box);
    // The reader's fonts may be wider than the page's, and must not run into the next key.
    const fit =
      label.getClientRects().length === 1 && box.height < 24
        ? { textLength: box.width, lengthAdjust: "spacingAndGlyphs" }
        : null;
    file.append(
      make(
        "text",
        { x, y: y + box.height / 2, dy: "0.35em", "font-size": style.fontSize, fill: style.color, ...fit },
        label.textContent,
      ),
    );
  }
  return file;
}

function styled(layer: SVGSVGElement): Element {
  const copy = layer.cloneNode(true) as Element;
  const copies = [copy, ...copy.querySelectorAll("*")];
  [layer, ...layer.querySelectorAll("*")].forEach((original, at) => {
    const style = getComputedStyle(original);
    for (const name of STYLES)
      copies[at].setAttribute(
        name,
        style.getPropertyValue(name).replace(/url\("[^#]*(#[^"]*)"\)/, "url($1)"),
      );
    for (const name of ["class", "style", "font-family", "aria-hidden"]) copies[at].removeAttribute(name);
  });
  for (const unwanted of copy.querySelectorAll("style, [data-unprinted]")) unwanted.remove();
  return copy;
}

function make(tag: string, attributes: Record<string, string | number>, text?: string | null): Element {
  const element = document.createElementNS(SVG, tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  element.textContent = text ?? null;
  return element;
}
