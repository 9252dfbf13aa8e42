// How the sweep went, or is going: counts, workers and failures.

import type { VNode } from "preact";
import { useMemo } from "preact/hooks";

import type { Status, Sweep, Worker } from "../data/wire";
import type { Page } from "../page";
import { type Figure, Figures, Panel, Scroller } from "../ui/controls";
import * as words from "../words";

const MOST_LISTED = 100;

export function Progress({ page, sweep, workers }: { page: Page; sweep: Sweep; workers: Worker[] }): VNode {
  const { fleets } = page;
  const rows = useMemo(() => {
    const by: Record<Status, number[]> = { optimal: [], feasible: [], infeasible: [], failed: [] };
    fleets.columns.status.forEach((status, row) => by[status].push(row));
    return by;
  }, [fleets]);
  const gaps = useMemo(() => fleets.gap.slice().sort().subarray(0, fleets.solved.length), [fleets]);
  // A report of a running sweep stands still.
  const running = sweep.state === "running" && !page.source.contents;

  const figures: Figure[] = [
    ["Proven optimal", words.whole(rows.optimal.length)],
    ["With a gap", words.whole(rows.feasible.length)],
    ["Infeasible", words.whole(rows.infeasible.length)],
    ["Failed", words.whole(rows.failed.length)],
    ["Median gap", gaps.length > 0 ? words.gap(gaps[gaps.length >> 1]) : "–"],
    ["Widest gap", gaps.length > 0 ? words.gap(gaps[gaps.length - 1]) : "–"],
    [running ? "Time so far" : "Time", words.duration(sweep.seconds)],
    running
      ? ["Time left", sweep.seconds_left === null ? "–" : words.duration(sweep.seconds_left)]
      : ["Design", sweep.design],
  ];
  const unsolved = [...rows.failed, ...rows.infeasible];
  return (
    <Panel
      id="progress"
      title={running ? "Progress" : "The sweep"}
      subtitle={
        rows.failed.length > 0 && (
          <>
            To solve the failed fleets again, run the sweep with <code>--retry-failed</code>.
          </>
        )
      }
    >
      <Figures figures={figures} />
      {running && <Workers workers={workers} />}
      {unsolved.length > 0 && <Unsolved page={page} rows={unsolved} />}
    </Panel>
  );
}

function Workers({ workers }: { workers: Worker[] }): VNode {
  if (workers.length === 0) return <p class="aside">No worker is connected, so the sweep is waiting.</p>;
  return (
    <Scroller label="Workers">
      <table id="workers">
        <thead>
          <tr>
            <th class="text">Worker</th>
            <th>Slots</th>
            <th>Done</th>
            <th>A second</th>
            <th>Last contact</th>
          </tr>
        </thead>
        <tbody>
          {workers.map((worker, at) => (
            <tr key={at}>
              <td class="text">{worker.name}</td>
              <td>{worker.slots}</td>
              <td>{words.whole(worker.done)}</td>
              <td>{words.rough(worker.rate)}</td>
              <td>{words.duration(worker.seconds_since_contact)} ago</td>
            </tr>
          ))}
        </tbody>
      </table>
    </Scroller>
  );
}

function Unsolved({ page: { fleets, choose }, rows }: { page: Page; rows: number[] }): VNode {
  const { status, reasons } = fleets.columns;
  return (
    <Scroller label="Fleets with no deployment">
      <table id="unsolved">
        <thead>
          <tr>
            <th class="text">Fleet</th>
            <th class="text">
              Why it has no deployment
              {rows.length > MOST_LISTED && ` (${MOST_LISTED} of ${words.whole(rows.length)})`}
            </th>
          </tr>
        </thead>
        <tbody>
          {rows.slice(0, MOST_LISTED).map((row) => (
            <tr key={row}>
              <td class="text">
                <button type="button" class="link" onClick={() => choose({ fleet: fleets.key(row) })}>
                  {fleets.key(row)}
                </button>
              </td>
              <td class="text prose">
                <span class={`badge ${status[row]}`}>{status[row]}</span> {reasons[row]}
              </td>
            </tr>
          ))}
        </tbody>
      </table>
    </Scroller>
  );
}
