// Numbers for people, rounded as the command line rounds them: gaps and response times up, shares
// down, and a bound away from the objective.

import { divisorOf, isResponse, timeUnit } from "./data/objective";
import type { Scenario } from "./data/wire";

const formats = new Map<string, Intl.NumberFormat>();

export function fixed(value: number, least: number, most = least): string {
  const key = `${least},${most}`;
  const format =
    formats.get(key) ??
    new Intl.NumberFormat("en", { minimumFractionDigits: least, maximumFractionDigits: most });
  formats.set(key, format);
  return format.format(value);
}

export function whole(value: number): string {
  return fixed(value, 0);
}

export function counted(count: number, noun: string): string {
  return `${whole(count)} ${noun}${count === 1 ? "" : "s"}`;
}

/** How many decimals show so many digits of `scale`. */
export function decimalsFor(scale: number, digits = 7): number {
  return scale > 0 ? Math.min(20, Math.max(0, digits - 1 - Math.floor(Math.log10(scale)))) : 0;
}

export function score(value: number): string {
  return fixed(value, 0, decimalsFor(Math.abs(value)));
}

/** An objective in a column, with as many decimals as the others of its sweep. */
export function objective(value: number, sweep: { best: number; whole: boolean }): string {
  return fixed(value, sweep.whole ? 0 : decimalsFor(sweep.best || Math.abs(value)));
}

/** A number to about three digits. */
export function rough(value: number): string {
  return fixed(value, 0, decimalsFor(Math.abs(value), 3));
}

function roundedUp(value: number, decimals: number, noise: number): number {
  const scale = 10 ** decimals;
  return Math.ceil(value * scale * (1 - Math.sign(value) * noise)) / scale + 0;
}

export function bound(value: number, scenario: Scenario): string {
  const turn = scenario.objective_kind === "coverage" ? 1 : -1;
  return score(turn * roundedUp(turn * value, decimalsFor(value), 1e-15) + 0);
}

/** A response time to four digits. Its noise is that of the browser's sines, and of sums. */
export function bareTime(value: number, padded = false): string {
  const decimals = decimalsFor(value, 4);
  return fixed(roundedUp(value, decimals, 1e-13), padded ? decimals : 0, decimals);
}

export function time(value: number, scenario: Scenario): string {
  return withTimeUnit(bareTime(value), scenario);
}

function withTimeUnit(number: string, scenario: Scenario): string {
  const unit = timeUnit(scenario);
  return unit === null ? number : `${number}\u00a0${unit}`;
}

export function timeTitle(scenario: Scenario, title: string): string {
  const unit = timeUnit(scenario) ?? `hours or ${scenario.unit}`;
  return `${title}, ${unit === "h" ? "hours" : unit}`;
}

/** What an objective is called, once it is divided for people. */
export function measure({ objective_kind: kind }: Scenario): string {
  return { coverage: "Objective", median: "Mean response", center: "Worst response", cost: "Cost" }[kind];
}

/** A center is a time. A median is weight times time, and has no unit of its own. */
export function objectiveTitle(scenario: Scenario): string {
  return scenario.objective_kind === "center" ? timeTitle(scenario, "Objective") : "Objective";
}

/** `objective of 26,011.5`, `mean response of 5.432 h` */
export function worth(objective: number, scenario: Scenario): string {
  const value = isResponse(scenario) ? time(objective / divisorOf(scenario), scenario) : score(objective);
  return `${measure(scenario).toLowerCase()} of ${value}`;
}

/** `adds 12 to the objective`, `takes 0.3 h off the mean response` */
export function gain(divided: number, scenario: Scenario, about = ""): string {
  if (!isResponse(scenario)) return `adds ${about}${rough(divided)} to the objective`;
  return `takes ${about}${withTimeUnit(rough(divided), scenario)} off the ${measure(scenario).toLowerCase()}`;
}

/** What the objective is, in a sentence; nothing for plain coverage. */
export function aim(scenario: Scenario): string {
  const time = timeUnit(scenario) === scenario.unit ? "distance to the nearest vessel" : "response time";
  if (scenario.objective_kind === "median")
    return `The objective is the weighted sum of ${time}: lower is better.`;
  if (scenario.objective_kind === "center") return `The objective is the longest ${time}: lower is better.`;
  if (scenario.objective_kind === "cost") return "It is the cheapest found that leaves nothing uncovered.";
  return scenario.fade > 1
    ? `Cover fades to nothing at ${amount(scenario.fade)} times a vessel's reach.`
    : "";
}

export function gap(share: number): string {
  if (share === 0) return "0%";
  if (!Number.isFinite(share)) return "unbounded";
  const [mantissa, exponent] = Math.max(share, 1e-6).toExponential().split("e");
  const digits = mantissa.replace(".", "").padEnd(2, "0");
  const leading = Number(digits.slice(0, 2)) + (digits.length > 2 ? 1 : 0);
  return `${Number(`${leading}e${Number(exponent) + 1}`)}%`;
}

export function share(value: number): string {
  const tenths = Math.floor(value * 1000 + 1e-9);
  return `${((value < 1 ? Math.min(tenths, 999) : tenths) / 10).toFixed(1)}%`;
}

/** A share that someone typed, as a percentage with no float noise. */
export function percentOf(value: number): number {
  return Number((value * 100).toPrecision(12));
}

export function amount(value: number): string {
  return fixed(Number(value.toPrecision(15)), 0, 9);
}

/** A cost in a column, with as many decimals as any type's price has. */
export function cost(value: number, scenario: Scenario): string {
  return fixed(
    value,
    Math.max(...scenario.types.map((type) => amount(type.cost).split(".").at(1)?.length ?? 0)),
  );
}

export function money(cost: number, scenario: Scenario): string {
  return scenario.cost_unit ? `${amount(cost)} ${scenario.cost_unit}` : amount(cost);
}

export function costTitle(scenario: Scenario, title = "Cost"): string {
  return scenario.cost_unit ? `${title}, ${scenario.cost_unit}` : title;
}

export function mix(counts: number[], scenario: Scenario): string {
  const bought = counts.flatMap((count, type) =>
    count > 0 ? [`${count}\u00a0×\u00a0${scenario.types[type].name}`] : [],
  );
  return bought.join(", ") || "no vessels";
}

export function signed(value: number, format: (size: number) => string): string {
  const size = format(Math.abs(value));
  return /[1-9]/.test(size) ? `${value > 0 ? "+" : "−"}${size}` : "–";
}

export function duration(seconds: number): string {
  if (seconds < 10) return `${fixed(seconds, 0, 1)} s`;
  if (seconds < 120) return `${whole(seconds)} s`;
  if (seconds < 7200) return `${whole(seconds / 60)} min`;
  return seconds < 172_800 ? `${whole(seconds / 3600)} h` : `${whole(seconds / 86_400)} days`;
}

export function possibleFleets(scenario: Scenario): string | null {
  return scenario.space === null ? null : BigInt(scenario.space).toLocaleString("en");
}
