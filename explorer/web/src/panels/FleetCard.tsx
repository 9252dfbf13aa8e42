// One fleet in full: its mix, its figures, what it covers and what each vessel adds.

import type { ComponentChildren, VNode } from "preact";

import type { Deployment, Solved } from "../data/deployment";
import { hasReach, isResponse, timeUnit } from "../data/objective";
import type { Scenario, Status } from "../data/wire";
import { saveCsv } from "../downloads/csv";
import { Bar, Download, type Figure, Figures, Panel } from "../ui/controls";
import { colourOf, TypeName } from "../ui/symbols";
import * as words from "../words";
import { Covered, Posts, Responses } from "./CardTables";

interface Props {
  scenario: Scenario;
  deployment: Deployment;
  /** Only a sweep has a best fleet to measure it by. */
  utility?: number;
  standing?: string;
  actions?: ComponentChildren;
}

export function FleetCard({ scenario, deployment, utility, standing, actions }: Props): VNode {
  const { solved, status } = deployment;
  const isCover = scenario.objective_kind === "cost";
  const figures: Figure[] = [
    ["Cost", words.amount(deployment.cost), scenario.cost_unit],
    ["Vessels", words.whole(deployment.vessels)],
  ];
  if (solved) {
    if (utility !== undefined) figures.push(["Utility", words.share(utility)]);
    const { cover, response } = solved;
    if (response) {
      figures.push(
        ["Mean response", words.bareTime(response.mean), timeUnit(scenario)],
        ["Worst response", words.bareTime(response.worst), timeUnit(scenario)],
      );
    }
    if (cover && hasReach(scenario)) figures.push(["Covered", words.share(cover.share)]);
    const unit = scenario.objective_kind === "center" ? timeUnit(scenario) : null;
    if (!isCover) figures.push(["Objective", words.score(solved.objective), unit]);
    figures.push(
      ["Bound", words.bound(solved.bound, scenario), isCover ? scenario.cost_unit : unit],
      ["Gap", words.gap(solved.gap)],
    );
  }
  const meaning = solved ? promise(scenario, status) : deployment.reason;
  return (
    <Panel
      id="card"
      title={standing === undefined ? "Fleet" : "Selected fleet"}
      subtitle={
        <>
          <span class={`badge ${status}`}>{status}</span> {standing} {meaning}
        </>
      }
      actions={
        <>
          {solved && (
            <Download format="CSV" of="the deployment" onClick={() => savePosts(scenario, solved)} />
          )}
          {actions}
        </>
      }
    >
      <Figures figures={figures} />
      <div class="columns" data-fleet={deployment.key}>
        <Bought scenario={scenario} deployment={deployment} />
        {solved?.response && <Responses scenario={scenario} response={solved.response} />}
        {solved?.cover && hasReach(scenario) && <Covered scenario={scenario} cover={solved.cover} />}
        {solved?.cover && solved.posts.length > 0 && <Posts scenario={scenario} posts={solved.posts} />}
      </div>
    </Panel>
  );
}

function promise(scenario: Scenario, status: Status): string {
  if (scenario.objective_kind === "cost")
    return `No fleet that covers everything costs less${status === "optimal" ? "" : " than the bound"}.`;
  if (status === "optimal") return "No deployment of this fleet does better.";
  return `No deployment of this fleet scores ${isResponse(scenario) ? "below" : "above"} its bound.`;
}

function Bought({ scenario, deployment: { counts } }: { scenario: Scenario; deployment: Deployment }): VNode {
  const most = Math.max(...counts);
  const bought = counts.map((count, type) => ({ count, type })).filter(({ count }) => count > 0);
  return (
    <div>
      <h3>Mix</h3>
      <table class="bars">
        <thead>
          <tr>
            <th class="text">Type</th>
            <th class="text" colSpan={2}>
              Vessels
            </th>
            <th>Cost</th>
          </tr>
        </thead>
        <tbody>
          {bought.map(({ count, type }) => (
            <tr key={type}>
              <th scope="row">
                <TypeName scenario={scenario} type={type} />
              </th>
              <td class="stretch">
                <Bar share={count / most} colour={colourOf(type)} />
              </td>
              <td>{count}</td>
              <td>{words.cost(count * scenario.types[type].cost, scenario)}</td>
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

function savePosts({ types, sites, coordinates }: Scenario, { posts, cover }: Solved): void {
  const axes = coordinates === "geographic" ? ["lon", "lat"] : coordinates === "planar" ? ["x", "y"] : [];
  const rows = posts.map(({ type, site, vessels, adds }) => [
    types[type].name,
    vessels,
    sites.ids[site],
    ...(sites.points.at(site) ?? []),
    cover && adds,
  ]);
  saveCsv("deployment.csv", [["vessel", "count", "site", ...axes, "adds"], ...rows]);
}
