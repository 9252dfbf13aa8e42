// Tables as CSV that is safe to open in a spreadsheet.

import type { Fleets } from "../data/fleets";
import { divisorOf } from "../data/objective";
import type { Scenario } from "../data/wire";
import { save } from "./save";

type Cell = string | number | null;

function cell(value: Cell): string {
  if (typeof value !== "string") return value !== null && Number.isFinite(value) ? String(value) : "";
  // The apostrophe keeps a spreadsheet from running a name as a formula.
  const text = /^(\s*[=+\-@]|[\t\r])/.test(value) ? `'${value}` : value;
  return /[",;\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

export function saveCsv(name: string, rows: Cell[][]): void {
  // Without the byte-order mark, Excel reads Tromsø as TromsÃ¸.
  save(name, "text/csv", `\ufeff${rows.map((row) => row.map(cell).join(",")).join("\n")}\n`);
}

/** The columns are named as on the command line, so `sweep --fleets` reads the file. */
export function saveFleets(scenario: Scenario, fleets: Fleets, rows: number[]): void {
  const { status, bound, reasons } = fleets.columns;
  const columns = ["vessels", "cost", "status", "objective", "bound", "gap", "utility", "reason"];
  const time = { coverage: null, median: "response_mean", center: "response_worst", cost: null }[
    scenario.objective_kind
  ];
  if (time) columns.push(time, "response_unit");
  const types = scenario.types.map(({ name }) => (columns.includes(name) ? `${name} (type)` : name));
  const lines = rows.map((row) => [
    ...fleets.counts(row),
    fleets.vessels[row],
    fleets.cost[row],
    status[row],
    fleets.objective[row],
    bound[row],
    fleets.gap[row],
    fleets.utility(row),
    reasons[row] ?? null,
    ...(time ? [fleets.objective[row] / divisorOf(scenario), scenario.response_unit] : []),
  ]);
  saveCsv("fleets.csv", [[...types, ...columns], ...lines]);
}
