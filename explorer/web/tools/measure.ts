// Times the page at a URL, in the browser's own clock, and prints the milliseconds as JSON.
// "Drawn" and "answered" both mean that the frame with the fleet's map and card has been painted.

import type { Page } from "playwright-core";

import { launch } from "../tests/browser";

const CLICKS = 12;

/** Runs in the page before its own script, and keeps when each change of the card was painted. */
const WATCH = `
  window.times = { painted: [], clicked: [] };
  addEventListener("pointerup", (event) => times.clicked.push(event.timeStamp), true);
  let shown = null;
  const look = () => {
    const now = ["#card [data-fleet]", "#table tbody tr"].map((part) => document.querySelector(part)?.dataset.fleet);
    if (!now[0] || !document.querySelector(".map .vessel") || now.join() === shown) return;
    shown = now.join();
    requestAnimationFrame(() => setTimeout(() => times.painted.push(performance.now())));
  };
  new MutationObserver(look).observe(document, { subtree: true, childList: true, attributes: true });`;

interface Times {
  painted: number[];
  clicked: number[];
}

/** The times so far, once nothing has changed for a while. */
async function settled(page: Page, paints: number): Promise<Times> {
  await page.waitForFunction(`times.painted.length > ${paints}`, null, { polling: 100 });
  await page.waitForTimeout(350);
  return page.evaluate<Times>("times");
}

const browser = await launch();
const page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
await page.addInitScript(WATCH);
await page.goto(`${process.argv[2]}#rows=all`);
let times = await settled(page, 0);
const draw = times.painted[0];

async function answer(click: () => Promise<void>): Promise<number> {
  await click();
  times = await settled(page, times.painted.length);
  return times.painted[times.painted.length - 1] - times.clicked[times.clicked.length - 1];
}

const dots = [
  ...((await page.locator("#trade .chart .dots.fleets").getAttribute("d")) ?? "").matchAll(
    /M([\d.]+),([\d.]+)/g,
  ),
];
dots.sort((a, b) => Number(a[1]) - Number(b[1]));
const clicks: number[] = [];
for (let click = 0; click < CLICKS; click++) {
  const [, x, y] = dots[Math.floor(((click + 0.5) * dots.length) / CLICKS)];
  clicks.push(
    await answer(() => page.locator("#trade .chart").click({ position: { x: Number(x), y: Number(y) } })),
  );
}
const sort = await answer(() => page.getByRole("button", { name: "Objective" }).click());
console.log(JSON.stringify({ draw, clicks, sort }));
await browser.close();
