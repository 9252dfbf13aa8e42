// The three pages: of a sweep, of one fleet, and of a scenario alone.

import type { VNode } from "preact";
import { useMemo } from "preact/hooks";

import { Mix, Returns } from "./charts/Budget";
import { Gaps } from "./charts/Gaps";
import { TradeSpace } from "./charts/TradeSpace";
import { bestFor, suggested } from "./data/frontier";
import { isResponse } from "./data/objective";
import { type Study, useDeployment } from "./data/session";
import type { Sweep, Worker } from "./data/wire";
import { MapPanel } from "./map/MapPanel";
import type { Page } from "./page";
import { Comparison, PinButton } from "./panels/Comparison";
import { FleetCard } from "./panels/FleetCard";
import { FleetTable } from "./panels/FleetTable";
import { Masthead } from "./panels/Masthead";
import { Progress } from "./panels/Progress";
import { ScenarioCard } from "./panels/ScenarioCard";
import { Panel } from "./ui/controls";
import type { Choose, View } from "./view";
import * as words from "./words";

interface Props {
  study: Study;
  view: View;
  choose: Choose;
}

export function SweepPage({
  study,
  view,
  choose,
  sweep,
  workers,
}: Props & { sweep: Sweep; workers: Worker[] }): VNode {
  const { scenario, fleets } = study;
  const budget = view.x === "vessels" ? view.maxCost : null;
  const frontier = useMemo(
    () => (view.x === "cost" ? fleets.frontier : fleets.pareto("vessels", budget)),
    [fleets, view.x, budget],
  );
  const chosen = useMemo(() => fleets.find(view.fleet), [fleets, view.fleet]);
  const pinned = useMemo(() => view.pins.flatMap((key) => fleets.find(key) ?? []), [fleets, view.pins]);
  const selected = chosen ?? suggested(fleets, view);
  const page: Page = { ...study, view, choose, frontier, selected, pinned };
  const deployment = useDeployment(study, selected);
  const solved = deployment?.solved;
  const any = fleets.solved.length > 0;
  return (
    <main class="sweep">
      {any ? (
        <TradeSpace page={page} />
      ) : (
        <Panel id="trade" title="Trade space">
          <p class="nothing">
            {sweep.state === "running"
              ? "Fleets appear here as they are solved."
              : "No fleet of this sweep has a deployment."}
          </p>
        </Panel>
      )}
      <MapPanel scenario={scenario} deployment={deployment} view={view} choose={choose} />
      {deployment && selected !== null && (
        <FleetCard
          scenario={scenario}
          deployment={deployment}
          utility={solved ? fleets.utilityOf(solved.objective) : undefined}
          standing={solved ? standing(study, deployment.key, deployment.cost, solved.objective) : ""}
          actions={<PinButton page={page} row={selected} />}
        />
      )}
      {pinned.length > 0 && <Comparison page={page} />}
      {fleets.frontier.length > 1 && <Mix page={page} />}
      {fleets.frontier.length > 1 && <Returns page={page} />}
      {fleets.size > 0 && <FleetTable page={page} />}
      {any && <Gaps page={page} />}
      <Progress page={page} sweep={sweep} workers={workers} />
    </main>
  );
}

function standing({ fleets }: Study, key: string, cost: number, objective: number): string {
  if (fleets.frontier.length === 0) return "";
  const rival = bestFor(fleets, cost);
  if (fleets.key(rival) === key) return "On the frontier.";
  const ratio = fleets.objective[rival] / objective;
  const more = (fleets.lowerIsBetter ? 1 / ratio : ratio) - 1;
  return more > 0 && more < Infinity
    ? `The frontier does ${words.rough(100 * more)}% better for this money.`
    : "Not on the frontier.";
}

export function FleetPage({ study, view, choose }: Props): VNode {
  const { scenario, fleets } = study;
  const deployment = useDeployment(study, 0);
  const aim = fleets.solved.length > 0 ? words.aim(scenario) : "";
  return (
    <>
      <Masthead title={scenario.name} lede={`One fleet: ${words.mix(fleets.counts(0), scenario)}. ${aim}`} />
      <main class="single">
        <MapPanel scenario={scenario} deployment={deployment} view={view} choose={choose} />
        {deployment && <FleetCard scenario={scenario} deployment={deployment} />}
      </main>
    </>
  );
}

export function ScenarioPage({
  study: { scenario },
  view,
  choose,
  outOfReach,
}: Props & { outOfReach: number[][] }): VNode {
  const subject = isResponse(scenario)
    ? words.measure(scenario)
    : `Coverage by ${scenario.coverage.replace("-", " ")}`;
  const lede = `${subject}, with ${words.counted(scenario.types.length, "vessel type")} and ${words.possibleFleets(scenario) ?? "countless"} possible fleets. ${words.aim(scenario)}`;
  return (
    <>
      <Masthead
        title={scenario.name}
        lede={lede}
        figures={[
          ["Demand nodes", words.whole(scenario.weights.length)],
          ["Sites", words.whole(scenario.sites.ids.length)],
          ["Stations", words.whole(scenario.stations.length)],
        ]}
      />
      <main class="single">
        <MapPanel scenario={scenario} deployment={null} outOfReach={outOfReach} view={view} choose={choose} />
        <ScenarioCard scenario={scenario} outOfReach={outOfReach} />
      </main>
    </>
  );
}
