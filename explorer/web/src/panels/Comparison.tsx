// Two fleets side by side: the two that are pinned, or the one and the selected fleet.

import type { ComponentChildren, VNode } from "preact";

import type { Deployment } from "../data/deployment";
import { hasReach, isResponse } from "../data/objective";
import { useDeployment } from "../data/session";
import { type Page, PIN_NAMES } from "../page";
import { Panel, Scroller } from "../ui/controls";
import { TypeName } from "../ui/symbols";
import * as words from "../words";

interface Line {
  label: ComponentChildren;
  of: (fleet: Deployment) => number | undefined;
  format: (value: number) => string;
  difference?: (value: number) => string;
}

export function PinButton({ page: { fleets, pinned, choose }, row }: { page: Page; row: number }): VNode {
  const isPinned = pinned.includes(row);
  // A third pin takes the second's place, so that the first stays the one to measure against.
  const next = isPinned ? pinned.filter((other) => other !== row) : [...pinned.slice(0, 1), row];
  return (
    <button type="button" onClick={() => choose({ pins: next.map((pin) => fleets.key(pin)) })}>
      {isPinned ? "Unpin" : "Pin to compare"}
    </button>
  );
}

export function Comparison({ page }: { page: Page }): VNode {
  const { scenario, fleets, pinned, selected, choose } = page;
  const pair = [
    useDeployment(page, pinned[0]),
    useDeployment(page, pinned.at(1) ?? (selected === pinned[0] ? null : selected)),
  ];
  const names = [PIN_NAMES[0], pinned.length > 1 ? PIN_NAMES[1] : "Selected"];
  const points = (share: number): string => `${words.fixed(100 * share, 1)} pt`;

  const types = scenario.types.map((_, type): Line => ({
    label: <TypeName scenario={scenario} type={type} />,
    of: ({ counts }) => counts[type],
    format: words.whole,
  }));
  const responses = (["mean", "worst"] as const).map((which): Line => ({
    label: words.timeTitle(scenario, which === "mean" ? "Mean response" : "Worst response"),
    of: ({ solved }) => solved?.response?.[which],
    format: words.bareTime,
    difference: words.rough,
  }));
  const groups: Record<string, Line[]> = {
    Figures: [
      {
        label: words.costTitle(scenario),
        of: ({ cost }) => cost,
        format: (cost) => words.cost(cost, scenario),
      },
      { label: "Vessels", of: ({ vessels }) => vessels, format: words.whole },
      {
        label: words.objectiveTitle(scenario),
        of: ({ solved }) => solved?.objective,
        format: (value) => words.objective(value, fleets),
      },
      ...(isResponse(scenario) ? responses : []),
      {
        label: "Utility",
        of: ({ solved }) => (solved ? fleets.utilityOf(solved.objective) : undefined),
        format: words.share,
        difference: points,
      },
      { label: "Gap", of: ({ solved }) => solved?.gap, format: words.gap, difference: () => "" },
    ],
    Mix: types.filter((line) => pair.some((fleet) => fleet && line.of(fleet))),
    Covered: [
      {
        label: "On any mission",
        of: ({ solved }) => solved?.cover?.share,
        format: words.share,
        difference: points,
      },
      ...(scenario.missions.length > 1 ? scenario.missions : []).map(({ name }, mission): Line => ({
        label: name,
        of: ({ solved }) =>
          hasReach(scenario, mission) ? solved?.cover?.missions[mission].share : undefined,
        format: words.share,
        difference: points,
      })),
    ],
  };
  if (!hasReach(scenario)) delete groups.Covered;
  const cells = ({ label, of, format, difference = format }: Line, at: number): VNode => {
    const [first, second] = pair.map((fleet) => (fleet ? of(fleet) : undefined));
    return (
      <tr key={at}>
        <th scope="row">{label}</th>
        <td>{first === undefined ? "–" : format(first)}</td>
        <td>{second === undefined ? "–" : format(second)}</td>
        <td class="difference">
          {first === undefined || second === undefined ? "–" : words.signed(second - first, difference)}
        </td>
      </tr>
    );
  };
  const show = (fleet: Deployment | null, name: string): VNode | false =>
    fleet !== null &&
    name !== "Selected" && (
      <button type="button" class="quiet" onClick={() => choose({ fleet: fleet.key })}>
        Show {name}
      </button>
    );
  return (
    <Panel
      id="comparison"
      title="Comparison"
      subtitle={
        pinned.length === 1 && "Select another fleet to see it beside A, and pin it to keep it there."
      }
      actions={
        <>
          {pair.map((fleet, at) => show(fleet, names[at]))}
          <button type="button" onClick={() => choose({ pins: [] })}>
            Clear
          </button>
        </>
      }
    >
      <div class="columns">
        {Object.entries(groups).map(([title, lines]) => (
          <Scroller key={title} label={title}>
            <table>
              <thead>
                <tr>
                  <th class="text">{title}</th>
                  <th>{names[0]}</th>
                  <th>{names[1]}</th>
                  <th>Change</th>
                </tr>
              </thead>
              <tbody>{lines.map(cells)}</tbody>
            </table>
          </Scroller>
        ))}
      </div>
    </Panel>
  );
}
