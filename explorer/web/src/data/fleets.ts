// A sweep's results. A fleet is known by its row, and rows are in the order of their counts.

import { isResponse } from "./objective";
import type { ResultColumns, Scenario } from "./wire";

export type Measure = "cost" | "vessels" | "objective" | "merit" | "gap";

/** The part of the trade space that the planner would accept. */
export interface Limits {
  maxCost: number | null;
  minUtility: number | null;
}

export function relativeGap(objective: number, bound: number): number {
  return bound === objective ? 0 : Math.abs((bound - objective) / objective);
}

export class Fleets {
  readonly size: number;
  readonly types: number;
  readonly lowerIsBetter: boolean;
  readonly cost: Float64Array;
  readonly vessels: Float64Array;
  /** NaN for a fleet with no deployment, and so is its gap. */
  readonly objective: Float64Array;
  readonly gap: Float64Array;
  /** The objective, turned so that higher is better. */
  readonly merit: Float64Array;
  readonly best: number;
  /** Whether every objective is a whole number. */
  readonly whole: boolean = true;
  /** The rows that have a deployment. */
  readonly solved: number[] = [];
  /** The Pareto set by cost, cheapest first. */
  readonly frontier: number[];
  private readonly orders = new Map<Measure | number, Uint32Array>();

  constructor(
    readonly columns: ResultColumns,
    scenario: Scenario,
  ) {
    this.types = scenario.types.length;
    this.lowerIsBetter = isResponse(scenario);
    this.size = columns.cost.length;
    this.cost = new Float64Array(columns.cost);
    this.vessels = new Float64Array(this.size);
    this.objective = new Float64Array(this.size).fill(NaN);
    this.gap = new Float64Array(this.size).fill(NaN);
    for (let row = 0; row < this.size; row++) {
      for (let type = 0; type < this.types; type++) this.vessels[row] += this.count(row, type);
      const [objective, bound] = [columns.objective[row], columns.bound[row]];
      if (objective === null) continue;
      this.objective[row] = objective;
      this.gap[row] = relativeGap(objective, bound ?? Infinity);
      this.whole &&= Number.isInteger(objective);
      this.solved.push(row);
    }
    this.merit = this.lowerIsBetter ? this.objective.map((value) => 0 - value) : this.objective;
    this.frontier = this.pareto("cost", null);
    this.best = this.frontier.length > 0 ? this.objective[this.frontier[this.frontier.length - 1]] : 0;
  }

  count(row: number, type: number): number {
    return this.columns.counts[row * this.types + type];
  }

  counts(row: number): number[] {
    return this.columns.counts.slice(row * this.types, (row + 1) * this.types);
  }

  /** The fleet as `--fleet` takes it. */
  key(row: number): string {
    return this.counts(row).join(",");
  }

  find(key: string | null): number | null {
    const wanted = key?.split(",").map(Number);
    if (wanted?.length !== this.types) return null;
    for (let row = 0; row < this.size; row++) {
      let type = 0;
      while (type < this.types && this.count(row, type) === wanted[type]) type++;
      if (type === this.types) return row;
    }
    return null;
  }

  /** Where nothing can be earned, every fleet is as good as the best. */
  utilityOf(objective: number): number {
    if (this.lowerIsBetter) return objective <= this.best ? 1 : this.best / objective;
    return objective >= this.best ? 1 : objective / this.best;
  }

  utility(row: number): number {
    return this.utilityOf(this.objective[row]);
  }

  within(row: number, { maxCost, minUtility }: Limits): boolean {
    return (
      this.cost[row] <= (maxCost ?? Infinity) && (minUtility === null || this.utility(row) >= minUtility)
    );
  }

  /** Every row, by a measure or by a type's count. Ties stay in row order, and NaN comes last. */
  order(by: Measure | number): Uint32Array {
    let order = this.orders.get(by);
    if (!order) {
      const keys = new Float64Array(this.size);
      for (let row = 0; row < this.size; row++)
        keys[row] = typeof by === "number" ? this.count(row, by) : this[by][row];
      this.orders.set(by, (order = sortedRows(keys)));
    }
    return order;
  }

  /** The Pareto set on an axis, of the fleets within a budget. Ties go as on the command line. */
  pareto(axis: "cost" | "vessels", maxCost: number | null): number[] {
    const [along, other] = axis === "cost" ? [this.cost, this.vessels] : [this.vessels, this.cost];
    const points: number[] = [];
    for (const row of this.order(axis)) {
      if (Number.isNaN(this.objective[row]) || this.cost[row] > (maxCost ?? Infinity)) continue;
      const last = points.at(-1);
      const gain = last === undefined ? Infinity : this.merit[row] - this.merit[last];
      if (last === undefined || along[row] !== along[last]) {
        if (gain > 0) points.push(row);
      } else if (gain > 0 || (gain === 0 && other[row] < other[last])) {
        points[points.length - 1] = row;
      }
    }
    return points;
  }
}

/** A sort of plain numbers and a search for each row is several times quicker than a comparator. */
function sortedRows(keys: Float64Array): Uint32Array {
  const sorted = keys.slice().sort();
  const [rows, taken] = [new Uint32Array(keys.length), new Uint32Array(keys.length)];
  for (let row = 0; row < keys.length; row++) {
    const key = keys[row];
    let low = 0;
    for (let high = keys.length; low < high;) {
      const middle = (low + high) >>> 1;
      if (sorted[middle] < key || (Number.isNaN(key) && !Number.isNaN(sorted[middle]))) low = middle + 1;
      else high = middle;
    }
    rows[low + taken[low]++] = row;
  }
  return rows;
}
