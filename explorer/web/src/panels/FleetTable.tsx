// The fleets of the design space, sortable, a page at a time.

import type { ComponentChildren, VNode } from "preact";
import { useMemo, useState } from "preact/hooks";

import type { Measure } from "../data/fleets";
import { divisorOf } from "../data/objective";
import { saveFleets } from "../downloads/csv";
import type { Page } from "../page";
import { Choice, Download, Panel, Scroller } from "../ui/controls";
import { TypeName } from "../ui/symbols";
import * as words from "../words";

const PAGE_ROWS = 12;

interface Column {
  id: string;
  title: ComponentChildren;
  by: Measure | number;
  cell: (row: number) => ComponentChildren;
}

export function FleetTable({ page }: { page: Page }): VNode {
  const { fleets, scenario, view, choose, frontier, selected } = page;
  const columns = columnsOf(page);
  const descending = view.sort.startsWith("-");
  const sortedBy = columns.find(({ id }) => id === view.sort.replace(/^-/, "")) ?? columns[0];
  const onFrontier = useMemo(() => new Set(frontier), [frontier]);
  const rows = useMemo(() => {
    const { by } = sortedBy;
    const [valued, blank] = [[] as number[], [] as number[]];
    for (const row of fleets.order(by)) {
      if ((view.rows === "frontier" && !onFrontier.has(row)) || !fleets.within(row, view)) continue;
      (typeof by === "string" && Number.isNaN(fleets[by][row]) ? blank : valued).push(row);
    }
    return (descending ? valued.reverse() : valued).concat(blank);
  }, [fleets, onFrontier, view.rows, view.sort, view.maxCost, view.minUtility]);

  // The table turns to a newly selected fleet, and to its top for a new order.
  const order = [view.rows, view.sort].join();
  const question = [
    order,
    selected === null ? "" : fleets.key(selected),
    view.maxCost,
    view.minUtility,
  ].join();
  const [turned, setTurned] = useState({ question: "", to: 0 });
  const last = Math.max(0, rows.length - PAGE_ROWS);
  const wanted = turned.question === question ? turned.to : rows.indexOf(selected ?? -1) - PAGE_ROWS / 2;
  const first = Math.max(0, Math.min(last, wanted));
  const turn = (by: number): void => setTurned({ question, to: first + by });
  const sort = ({ id }: Column): void => {
    const next = id === sortedBy.id && !descending ? `-${id}` : id;
    setTurned({ question: question.replace(order, () => [view.rows, next].join()), to: 0 });
    choose({ sort: next });
  };

  const shown = rows.slice(first, first + PAGE_ROWS);
  const limited = view.maxCost !== null || view.minUtility !== null;
  return (
    <Panel
      id="table"
      title="Fleets"
      subtitle={`${words.counted(rows.length, "fleet")}${view.rows === "frontier" ? " on the frontier" : ""}${limited ? " within the limits" : ""}.${fleets.lowerIsBetter ? " A lower objective is better." : ""}`}
      actions={
        <>
          <Download format="CSV" of="the table" onClick={() => saveFleets(scenario, fleets, rows)} />
          <Choice
            label="Rows"
            options={{ frontier: "Frontier", all: "All" }}
            value={view.rows}
            onChange={(which) => choose({ rows: which })}
          />
        </>
      }
    >
      <Scroller label="Table of fleets">
        <table class="fleets">
          <thead>
            <tr>
              {columns.map((column) => (
                <th
                  key={column.id}
                  aria-sort={column !== sortedBy ? undefined : descending ? "descending" : "ascending"}
                >
                  <button type="button" onClick={() => sort(column)}>
                    {column.title}
                  </button>
                </th>
              ))}
              <th class="text">Status</th>
            </tr>
          </thead>
          <tbody>
            {shown.map((row) => (
              <tr
                key={fleets.key(row)}
                data-fleet={fleets.key(row)}
                aria-current={row === selected}
                onClick={() => choose({ fleet: fleets.key(row) })}
              >
                {columns.map(({ id, cell }) => (
                  <td key={id}>{cell(row)}</td>
                ))}
                <td class="text">
                  <span class={`badge ${fleets.columns.status[row]}`} title={fleets.columns.reasons[row]}>
                    {fleets.columns.status[row]}
                  </span>
                  {view.rows === "all" && onFrontier.has(row) && <small> frontier</small>}
                </td>
              </tr>
            ))}
          </tbody>
        </table>
      </Scroller>
      {last > 0 && (
        <nav class="pager" aria-label="Pages of the table">
          <span>
            {words.whole(first + 1)}–{words.whole(first + shown.length)} of {words.whole(rows.length)}
          </span>
          <button type="button" aria-disabled={first === 0} onClick={() => turn(-PAGE_ROWS)}>
            Previous
          </button>
          <button type="button" aria-disabled={first === last} onClick={() => turn(PAGE_ROWS)}>
            Next
          </button>
        </nav>
      )}
    </Panel>
  );
}

function columnsOf({ fleets, scenario }: Page): Column[] {
  const ifSolved =
    (text: (row: number) => string) =>
    (row: number): string =>
      Number.isNaN(fleets.objective[row]) ? "–" : text(row);
  const select = (row: number): VNode => {
    const cost = words.cost(fleets.cost[row], scenario);
    return (
      <button
        type="button"
        class="link"
        aria-label={`${cost}: select ${words.mix(fleets.counts(row), scenario)}`}
      >
        {cost}
      </button>
    );
  };
  const meanOf = (row: number): number => fleets.objective[row] / divisorOf(scenario);
  const mean: Column = {
    id: "mean",
    title: words.timeTitle(scenario, "Mean"),
    by: "objective",
    cell: ifSolved((row) => words.bareTime(meanOf(row), true)),
  };
  return [
    { id: "cost", title: "Cost", by: "cost", cell: select },
    {
      id: "utility",
      title: "Utility",
      by: "merit",
      cell: ifSolved((row) => words.share(fleets.utility(row))),
    },
    {
      id: "objective",
      title: words.objectiveTitle(scenario),
      by: "objective",
      cell: ifSolved((row) => words.objective(fleets.objective[row], fleets)),
    },
    ...(scenario.objective_kind === "median" ? [mean] : []),
    { id: "gap", title: "Gap", by: "gap", cell: ifSolved((row) => words.gap(fleets.gap[row])) },
    { id: "vessels", title: "Vessels", by: "vessels", cell: (row) => words.whole(fleets.vessels[row]) },
    ...scenario.types.map((_, type): Column => ({
      id: `count-${type + 1}`,
      title: <TypeName scenario={scenario} type={type} />,
      by: type,
      cell: (row) => fleets.count(row, type) || <span class="none">0</span>,
    })),
  ];
}
