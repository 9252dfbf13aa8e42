// The trade space's upright axis: utility, which rises, or the objective, which may fall.

import { divisorOf, isResponse } from "../data/objective";
import type { Page } from "../page";
import * as words from "../words";

export interface Upright {
  shows: "utility" | "objective";
  title: string;
  lowerIsBetter: boolean;
  of: (row: number) => number;
  ofUtility: (utility: number) => number;
  utilityAt: (height: number) => number;
}

export function uprightOf({ view, scenario, fleets }: Page): Upright {
  const shows = view.y ?? (isResponse(scenario) ? "objective" : "utility");
  if (shows === "utility") {
    const same = (utility: number): number => utility;
    const of = (row: number): number => fleets.utility(row);
    return { shows, title: "Utility", lowerIsBetter: false, of, ofUtility: same, utilityAt: same };
  }
  const { lowerIsBetter, best } = fleets;
  const divisor = divisorOf(scenario);
  return {
    shows,
    title: lowerIsBetter
      ? `${words.timeTitle(scenario, words.measure(scenario))} (lower is better)`
      : "Objective",
    lowerIsBetter,
    of: (row) => fleets.objective[row] / divisor,
    ofUtility: (utility) =>
      !lowerIsBetter ? best * utility : utility > 0 ? best / divisor / utility : Infinity,
    utilityAt: (height) => fleets.utilityOf(height * divisor),
  };
}
