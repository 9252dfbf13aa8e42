// The tables of a fleet's card: each mission, and what each vessel adds.

import { max } from "d3-array";
import type { VNode } from "preact";

import type { Cover } from "../data/cover";
import { divisorOf, hasReach, isResponse } from "../data/objective";
import type { Post } from "../data/posts";
import type { Response } from "../data/response";
import type { Scenario } from "../data/wire";
import { Bar, Scroller } from "../ui/controls";
import { colourOf, TypeName } from "../ui/symbols";
import * as words from "../words";

const MOST_POSTS = 500;

export function Covered({ scenario, cover }: { scenario: Scenario; cover: Cover }): VNode {
  return (
    <div>
      <h3>Covered by mission</h3>
      <table class="bars" id="missions">
        <thead>
          <tr>
            <th class="text">Mission</th>
            <th class="text" colSpan={2}>
              Nodes {scenario.fade > 1 ? "covered in full" : "with a vessel in reach"}
            </th>
          </tr>
        </thead>
        <tbody>
          {scenario.missions.map(
            ({ name }, mission) =>
              hasReach(scenario, mission) && (
                <tr key={name}>
                  <th scope="row">{name}</th>
                  <td class="stretch tracked">
                    <Bar share={cover.missions[mission].share} />
                  </td>
                  <td>{words.share(cover.missions[mission].share)}</td>
                </tr>
              ),
          )}
        </tbody>
      </table>
    </div>
  );
}

export function Responses({ scenario, response }: { scenario: Scenario; response: Response }): VNode {
  return (
    <div>
      <h3>Response by mission</h3>
      <Scroller label="Response by mission">
        <table class="bars" id="responses">
          <thead>
            <tr>
              <th class="text">Mission</th>
              <th>Mean</th>
              <th>Worst</th>
              <th class="text">At</th>
            </tr>
          </thead>
          <tbody>
            {response.missions.map(({ demand }, mission) => (
              <tr key={mission}>
                <th scope="row">{scenario.missions[mission].name}</th>
                <td>{demand ? words.time(demand.mean, scenario) : "–"}</td>
                <td>{demand ? words.time(demand.worst, scenario) : "–"}</td>
                <td class="text">{demand ? scenario.nodes.ids[demand.worstNode] : "–"}</td>
              </tr>
            ))}
          </tbody>
        </table>
      </Scroller>
    </div>
  );
}

export function Posts({ scenario, posts: unsorted }: { scenario: Scenario; posts: Post[] }): VNode {
  const divisor = divisorOf(scenario);
  const posts = unsorted
    .map((post) => ({ ...post, adds: post.adds / divisor }))
    .sort((a, b) => (a.adds === b.adds ? 0 : b.adds - a.adds));
  const finite = posts.map(({ adds }) => adds).filter(Number.isFinite);
  const most = max(finite) ?? 0;
  const decimals = finite.every(Number.isInteger) ? 0 : words.decimalsFor(most, isResponse(scenario) ? 4 : 5);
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
                {isResponse(scenario)
                  ? words.timeTitle(scenario, `${words.measure(scenario).split(" ")[0]} saved`)
                  : scenario.objective_kind === "cost"
                    ? "Weight that only it covers"
                    : "Objective lost without it"}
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
                  <Bar share={adds > 0 ? Math.min(1, adds / most) : 0} colour={colourOf(type)} />
                </td>
                <td>{adds < Infinity ? words.fixed(adds, decimals) : "essential"}</td>
              </tr>
            ))}
          </tbody>
        </table>
      </Scroller>
      {finite.length < posts.length && (
        <p class="aside">Without an essential vessel, some demand goes unserved.</p>
      )}
      {posts.length > MOST_POSTS && <p class="aside">These are the first {MOST_POSTS}; the CSV has all.</p>}
    </div>
  );
}
