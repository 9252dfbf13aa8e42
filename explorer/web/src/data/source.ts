// Where the data comes from: the server's routes, or the parts inside a report.

import type { Fleets } from "./fleets";
import type { Contents, DistanceRow, FleetData, Overview, ResultColumns, Scenario } from "./wire";

export interface Source {
  /** What the report holds; `null` on the live page. */
  contents: Contents | null;
  overview(): Promise<Overview>;
  scenario(sweep: string): Promise<Scenario>;
  results(sweep: string): Promise<ResultColumns>;
  fleet(sweep: string, fleets: Fleets, row: number): Promise<FleetData>;
}

export async function openSource(): Promise<Source> {
  return partElement("contents") ? report(await part<Contents>("contents")) : live;
}

const live: Source = {
  contents: null,
  overview: () => get("status", {}),
  scenario: (sweep) => get("scenario", { sweep }),
  results: (sweep) => get("results", { sweep }),
  fleet: (sweep, fleets, row) => get("fleet", { sweep, fleet: fleets.key(row) }),
};

async function get<T>(route: string, query: Record<string, string>): Promise<T> {
  // Relative to the page, for a proxy's prefix, but without a user name that its address may hold.
  const url = new URL(`api/${route}`, location.origin + location.pathname);
  url.search = new URLSearchParams(query).toString();
  const response = await fetch(url).catch(() => {
    throw new Error("fleetsweep serve does not answer");
  });
  const body: unknown = await response.json();
  if (!response.ok) throw new Error((body as { error: string }).error);
  return body as T;
}

function report(contents: Contents): Source {
  return {
    contents,
    overview: () => Promise.resolve(contents.status ?? { sweeps: [], workers: [] }),
    scenario: () => part("scenario"),
    results: () => part("results"),
    async fleet(_sweep, fleets, row): Promise<FleetData> {
      const size = contents.fleets_in_a_part;
      const sites = (await part<number[][]>(`sites-${Math.floor(row / size)}`))[row % size];
      const held = contents.rows_with_distances?.includes(row) ?? true;
      const listed = [...new Set(sites)].filter((site) => held && partElement(`distances-${site}`));
      const rows = listed.map(async (site) => [site, await part<DistanceRow>(`distances-${site}`)] as const);
      const { status, objective, bound, reasons } = fleets.columns;
      return {
        status: status[row],
        objective: objective[row],
        bound: bound[row],
        reason: reasons[row] ?? null,
        sites,
        distances: held ? Object.fromEntries(await Promise.all(rows)) : null,
      };
    },
  };
}

function partElement(name: string): HTMLElement | null {
  return document.getElementById(`data-${name}`);
}

async function part<T>(name: string): Promise<T> {
  const text = partElement(name)?.textContent;
  if (!text) throw new Error("this report is incomplete; write it again with fleetsweep report");
  const binary = atob(text);
  const bytes = new Uint8Array(binary.length);
  for (let at = 0; at < bytes.length; at++) bytes[at] = binary.charCodeAt(at);
  const packed = new ReadableStream<BufferSource>({
    start(stream): void {
      stream.enqueue(bytes);
      stream.close();
    },
  });
  return (await new Response(packed.pipeThrough(new DecompressionStream("gzip"))).json()) as T;
}
