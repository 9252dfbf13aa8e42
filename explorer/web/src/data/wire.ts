// The JSON that the Rust side writes. docs/explorer.md describes each key.

export type Point = [east: number, north: number];
export type Status = "optimal" | "feasible" | "infeasible" | "failed";

export interface Mission {
  name: string;
  weight: number;
  response_hours: number | null;
  demand: number[] | null;
}

export interface VesselType {
  name: string;
  cost: number;
  speed: number | null;
  traits: string[];
  min: number;
  max: number;
  does: boolean[];
  pace: (number | null)[];
  reach: (number | null)[];
}

export interface Places {
  ids: string[];
  points: Point[];
}

export interface Coast {
  projection: "azimuthal-equidistant" | "equal-earth";
  centre: Point;
  land: number[][];
}

export interface Scenario {
  name: string;
  cost_unit: string | null;
  /** `cost` on the page of a full cover. */
  objective_kind: "coverage" | "median" | "center" | "cost";
  response_unit: string | null;
  coverage: "range" | "response-time";
  metric: "great-circle" | "euclidean" | "matrix";
  unit: string;
  speed_unit: string;
  detour: number;
  earth_radius: number;
  decay: number;
  depth: number;
  fade: number;
  space: string | null;
  missions: Mission[];
  types: VesselType[];
  coordinates: "geographic" | "planar" | null;
  nodes: Places;
  weights: number[];
  needs: { traits: string[]; nodes: number[] }[];
  sites: Places;
  stations: { site: number; vessels: number }[];
  coast: Coast | null;
}

export interface ResultColumns {
  revision: number;
  certified_gap: number | null;
  space_max_cost: number | null;
  space_max_vessels: number | null;
  counts: number[];
  cost: number[];
  status: Status[];
  objective: (number | null)[];
  bound: (number | null)[];
  reasons: Partial<Record<number, string>>;
}

export interface DistanceRow {
  node_steps: number[];
  distances: number[];
}

export interface FleetData {
  status: Status;
  objective: number | null;
  bound: number | null;
  reason: string | null;
  sites: number[];
  /** `null` if a report had no room for them. */
  distances: Partial<Record<number, DistanceRow>> | null;
}

export interface Sweep {
  name: string;
  scenario: string;
  design: string;
  state: string;
  done: number;
  total: number | null;
  solved: number;
  infeasible: number;
  failed: number;
  rate: number;
  seconds: number;
  seconds_left: number | null;
  certified_gap: number | null;
  tolerance: number | null;
  submitted: number | null;
  revision: number;
}

export interface Worker {
  name: string;
  slots: number;
  running: number;
  done: number;
  rate: number;
  seconds_since_contact: number;
}

export interface Overview {
  sweeps: Sweep[];
  workers: Worker[];
}

/** What a report holds. */
export interface Contents {
  subject: "sweep" | "fleet" | "scenario";
  status?: Overview;
  out_of_reach?: number[][];
  /** Given if the distances of the other fleets were left out. */
  rows_with_distances?: number[];
  fleets_in_a_part: number;
}
