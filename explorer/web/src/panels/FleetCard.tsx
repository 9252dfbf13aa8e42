// One fleet in full: its mix, its figures, what it covers and what each vessel adds.

import type { ComponentChildren, VNode } from "preact";

import type { Cover, Deployment } from "../data/deployment";
import type { Scenario } from "../data/wire";
import { saveCsv } from "../downloads/csv";
import { Bar, Download, type Figure, Figures, Panel, Scroller } from "../ui/controls";
import { colourOf, TypeName } from "../ui/symbols";
import * as words from "../words";

const MOST_POSTS = 500;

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
  const figures: Figure[] = [
    ["Cost", words.amount(deployment.cost), scenario.cost_unit],
    ["Vessels", words.whole(deployment.vessels)],
  ];
  if (solved) {
    if (utility !== undefined) figures.push(["Utility", words.share(utility)]);
    figures.push(
      ["Covered", words.share(solved.cover.share)],
      ["Objective", words.score(solved.objective)],
      ["Bound", words.bound(solved.bound)],
      ["Gap", words.gap(solved.gap)],
    );
  }
  const meaning = !solved
    ? deployment.reason
    : status === "optimal"
      ? "No deployment of this fleet does better."
      : "No deployment of this fleet scores above its bound.";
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
            <Download format="CSV" of="the deployment" onClick={() => savePosts(scenario, solved.cover)} />
          )}
          {actions}
        </>
      }
    >
      <Figures figures={figures} />
      <div class="columns" data-fleet={deployment.key}>
        <Bought scenario={scenario} deployment={deployment} />
        {solved && <Missions scenario={scenario} cover={solved.cover} />}
        {solved && solved.cover.posts.length > 0 && <Posts scenario={scenario} cover={solved.cover} />}
      </div>
    </Panel>
  );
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

function Missions({ scenario, cover }: { scenario: Scenario; cover: Cover }): VNode {
  return (
    <div>
      <h3>Covered by mission</h3>
      <table class="bars" id="missions">
        <thead>
          <tr>
            <th class="text">Mission</th>
            <th class="text" colSpan={2}>
              Nodes with a vessel in reach
            </th>
          </tr>
        </thead>
        <tbody>
          {scenario.missions.map(({ name }, mission) => (
            <tr key={name}>
              <th scope="row">{name}</th>
              <td class="stretch tracked">
                <Bar share={cover.missions[mission].share} />
              </td>
              <td>{words.share(cover.missions[mission].share)}</td>
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

function Posts({ scenario, cover }: { scenario: Scenario; cover: Cover }): VNode {
  const posts = cover.posts.toSorted((a, b) => b.adds - a.adds);
  const most = posts[0].adds;
  const decimals = posts.every(({ adds }) => Number.isInteger(adds)) ? 0 : words.decimalsFor(most, 5);
  const stations = new Set(scenario.stations.map(({ site }) => site));
  return (
    <div>
      <h3>What each vessel adds</h3>
      <Scroller label="What each vessel adds">
        <table class="bars" id="adds">
          <thead>
            <tr>
              <th class="text">Vessel</th>
              <th class="text">Site</th>
              <th class="text" colSpan={2}>
                Objective lost without it
              </th>
            </tr>
          </thead>
          <tbody>
            {posts.slice(0, MOST_POSTS).map(({ type, site, vessels, adds }) => (
              <tr key={`${type},${site}`}>
                <th scope="row">
                  <TypeName scenario={scenario} type={type} prefix={vessels > 1 ? `1 of ${vessels} ` : ""} />
                </th>
                <td class="text">
                  {scenario.sites.ids[site]} {stations.has(site) && <small>station</small>}
                </td>
                <td class="stretch">
                  <Bar share={most > 0 ? adds / most : 0} colour={colourOf(type)} />
                </td>
                <td>{words.fixed(adds, decimals)}</td>
              </tr>
            ))}
          </tbody>
        </table>
      </Scroller>
      {posts.length > MOST_POSTS && <p class="aside">These are the first {MOST_POSTS}; the CSV has all.</p>}
    </div>
  );
}

function savePosts({ types, sites, coordinates }: Scenario, { posts }: Cover): void {
  const axes = coordinates === "geographic" ? ["lon", "lat"] : coordinates === "planar" ? ["x", "y"] : [];
  const rows = posts.map(({ type, site, vessels, adds }) => [
    types[type].name,
    vessels,
    sites.ids[site],
    ...(sites.points.at(site) ?? []),
    adds,
  ]);
  saveCsv("deployment.csv", [["vessel", "count", "site", ...axes, "adds"], ...rows]);
}
