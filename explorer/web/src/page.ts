import type { Study } from "./data/session";
import type { Choose, View } from "./view";

/** What every panel of a sweep's page is drawn from. */
export interface Page extends Study {
  view: View;
  choose: Choose;
  /** The fleet on the map and the card. */
  selected: number | null;
  pinned: number[];
  /** The Pareto set on the chosen axis. */
  frontier: number[];
}

export const PIN_NAMES = ["A", "B"];
