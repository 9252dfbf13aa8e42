// Scenarios unlike Norway's: on a plane, with no coordinates, and with awkward names.

import assert from "node:assert/strict";
import { after, before, test } from "node:test";

import type { Polygon } from "geojson";
import type { Browser } from "playwright-core";

import { assertClose, cells, download, figures, launch, visit } from "./browser";
import { assertAccessible, assertCard, mapFeatures, objectiveOfMap } from "./checks";
import { type Frontier, type Result, Workplace } from "./fleetsweep";

const place = new Workplace();
let browser: Browser;
before(async () => {
  browser = await launch();
});
after(() => Promise.all([browser.close(), place.close()]));

function grid(header: string, size: number, place: (column: number, row: number) => number[]): string {
  const rows = Array.from({ length: size * size }, (_, at) => [
    `n${at}`,
    ...place(at % size, Math.floor(at / size)),
    1 + (at % 3),
  ]);
  return [header, ...rows].join("\n");
}

test("a plane whose nodes lie at the very edge of reach, with names that look like code", async () => {
  place.write(
    "plane.csv",
    grid("id,x,y,weight", 21, (column, row) => [column / 10, row / 10]),
  );
  place.write(
    "plane.toml",
    `name = "<img src=x>"
     distance = { metric = "euclidean" }
     demand = { file = "plane.csv" }
     reward = { decay = 0.5 }
     vessel = [{ name = "</script><b>", range = 0.5, max = 3 }, { name = "=1+1", range = 1.3, cost = 4, max = 2 }]`,
  );
  const { points } = place.json<Frontier>("sweep", "plane.toml", "--design", "all");
  place.run("report", "-o", "plane.html");
  for (const url of [place.url("plane.html"), await place.listen("serve")]) {
    await visit(browser, `${url}#fleet=3,2`, async (page) => {
      const best = points[points.length - 1];
      await assertCard(page, best);
      assertClose(await objectiveOfMap(page, ["any"], 0.5), best.objective, 1e-9);
      assert.equal(await page.locator("h1").textContent(), "<img src=x>");
      assert.deepEqual(
        (await cells(page, "#card table:not([id])")).map(([name]) => name),
        ["</script><b>", "=1+1"],
      );
      assert.match(await download(page, "Download the table as CSV"), /^<\/script><b>,'=1\+1,/);
      assert.match(await download(page, "Download the map as SVG"), /3 × &lt;\/script&gt;&lt;b&gt;/);
    });
  }
});

test("a distance matrix with no coordinates gets a table, and what each vessel adds", async () => {
  place.write("towns.csv", "id,weight\na,8\nb,4\nc,2\nd,1");
  place.write("roads.csv", "from,to,distance\na,a,0\na,b,10\na,c,10.00001\nb,b,0\nb,c,3\nd,d,0");
  place.write(
    "towns.toml",
    `distance = { metric = "matrix", file = "roads.csv" }
     demand = { file = "towns.csv" }
     station = [{ site = "a" }, { site = "b" }]
     reward = { decay = 0.25 }
     vessel = [{ name = "van", range = 10 }]`,
  );
  const result = place.json<Result>("solve", "towns.toml", "--fleet", "2", "-o", "towns.html");
  await visit(browser, place.url("towns.html"), async (page) => {
    await assertCard(page, result);
    assert.deepEqual(await cells(page, "#map"), [
      ["d", "1", "uncovered", "–"],
      ["a", "8", "1", "0"],
      ["b", "4", "2", "0"],
      ["c", "2", "1", "3"],
    ]);
    assert.equal(
      await download(page, "Download the deployment as CSV"),
      "vessel,count,site,adds\nvan,1,a,9\nvan,1,b,3\n",
    );
    await assertAccessible(page);
  });
});

test("a reach across the 180th meridian is cut there, and shrunk by the detour", async () => {
  place.write(
    "fiji.csv",
    grid("id,lon,lat,weight", 9, (column, row) => [176 + column, -21 + row]),
  );
  place.write(
    "fiji.toml",
    `distance = { detour = 2 }
     demand = { file = "fiji.csv" }
     station = [{ site = "n40" }]
     vessel = [{ name = "cutter", range = 240.162 }]`,
  );
  const result = place.json<Result>("solve", "fiji.toml", "--fleet", "1", "-o", "fiji.html");
  await visit(browser, place.url("fiji.html"), async (page) => {
    await assertCard(page, result);
    const [{ geometry }] = await mapFeatures(page, "reach");
    assert(geometry.type === "MultiPolygon" && geometry.coordinates.length === 2);
    const points: Polygon["coordinates"][0] = geometry.coordinates.flat(2);
    assert(points.every(([lon]) => Math.abs(lon) > 177 && Math.abs(lon) <= 180));
    assertClose(Math.max(...points.map(([, lat]) => lat)), -15, 0.001);
  });
});

test("a scenario's own page shows what no vessel can reach", async () => {
  place.write("line.csv", "id,x,y\na,0,0\nb,1,0\nc,2,0\nd,9,1");
  place.write("port.csv", "id,x,y\nport,0,0");
  place.write(
    "line.toml",
    `distance = { metric = "euclidean" }
     demand = { file = "line.csv" }
     sites = { file = "port.csv" }
     vessel = [{ name = "boat", range = 1 }]`,
  );
  place.run("check", "line.toml", "-o", "line.html");
  await visit(browser, place.url("line.html"), async (page) => {
    await page.getByText("Out of all reach: 2 nodes").waitFor();
    assert.deepEqual(await figures(page, ".masthead"), { "Demand nodes": "4", Sites: "1", Stations: "0" });
    await assertAccessible(page);
  });
});
