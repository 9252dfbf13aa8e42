// Median, center, fading cover, traits and full cover: the page says what the command line says.

import assert from "node:assert/strict";
import { after, before, test } from "node:test";

import type { Browser, Page } from "playwright-core";

import { assertClose, cells, download, figures, launch, numberIn, visit } from "./browser";
import { assertAccessible, assertCard, assertRoundedUp, mapFeatures } from "./checks";
import { type Frontier, keyOf, type Result, Workplace } from "./fleetsweep";

const place = new Workplace();
let browser: Browser;
before(async () => {
  browser = await launch();
  const rows = Array.from({ length: 48 }, (_, at) =>
    [`n${at}`, at % 8, Math.floor(at / 8), 1 + ((at * 7) % 5), at >= 40 ? "ice-class" : ""].join(),
  );
  place.write("sound.csv", ["id,x,y,weight,needs", ...rows].join("\n"));
});
after(() => Promise.all([browser.close(), place.close()]));

/** A sound whose northern row is ice. The breaker alone goes there, and has a helicopter. */
function sound(name: string, setting: string): string {
  place.write(
    `${name}.toml`,
    `${setting}
     distance = { metric = "euclidean", speed_unit = "km/h" }
     demand = { file = "sound.csv" }
     mission = [{ name = "towing" }, { name = "rescue", weight = 2 }]
     vessel = [
       { name = "boat", speed = 20, range = 1.5, max = 4 },
       { name = "breaker", speed = 9, range = 2.5, cost = 3, max = 4, traits = ["ice-class"], on.rescue = { speed = 60, range = 4 } },
     ]`,
  );
  return `${name}.toml`;
}

/** The properties of every node on every mission. */
async function demandOf(page: Page): Promise<Record<string, number>[]> {
  const found = [];
  for (const mission of ["towing", "rescue"]) {
    await page.getByLabel("Mission", { exact: true }).selectOption(mission);
    found.push(...(await mapFeatures(page, "node")).map(({ properties }) => properties ?? {}));
  }
  return found;
}

for (const objective of ["median", "center"]) {
  test(`a ${objective} falls along its frontier, in hours, with ice and a helicopter`, async () => {
    const frontier = place.json<Frontier>("sweep", sound(objective, `objective = "${objective}"`));
    place.run("report", "-o", `${objective}.html`);
    const best = place.json<Frontier>("frontier", "--max-cost", "7").points.at(-1);
    assert(best);
    await visit(browser, `${place.url(`${objective}.html`)}#max-cost=7`, async (page) => {
      await assertCard(page, best);
      const lede = await page.locator(".headline p").innerText();
      assert.match(lede, /lower is better/);
      assert.equal(lede.includes("not certified"), objective === "center");
      const gap = (await figures(page, ".masthead"))["Certified gap"];
      const proven = frontier.certified_gap;
      if (proven === null) assert.equal(gap, "none");
      else assertRoundedUp(numberIn(gap) / 100, proven && Math.max(proven, 1e-6), 0.1);
      await page
        .locator("#trade")
        .getByText(/(Mean|Worst) response, hours/)
        .first()
        .waitFor();
      await page.getByText("Needs ice-class: 8 nodes").waitFor();

      const demand = await demandOf(page);
      const score =
        objective === "median"
          ? demand.reduce((sum, node) => sum + node.weight * node.first_response_hours, 0)
          : Math.max(...demand.map((node) => node.first_response_hours));
      assertClose(score, best.objective, 1e-9);

      await page.getByLabel("Maximum cost").fill("");
      await page.waitForURL((url) => !url.hash.includes("max-cost"));
      const lines = (await download(page, "Download the table as CSV")).trim().split("\n").slice(1);
      assert.deepEqual(
        lines.map((line) => line.split(",", 2).join()),
        frontier.points.map(keyOf),
      );
      await assertAccessible(page);
    });
  });
}

test("a median by road has distances for times, and a vessel that is essential", async () => {
  place.write("towns.csv", "id,weight\na,8\nb,4\nc,2\nisle,1");
  place.write("roads.csv", "from,to,distance\na,a,0\na,b,10\na,c,12\nb,b,0\nb,a,10\nb,c,3\nisle,isle,0");
  place.write(
    "towns.toml",
    `objective = "median"
     distance = { metric = "matrix", file = "roads.csv", unit = "km" }
     demand = { file = "towns.csv" }
     vessel = [{ name = "van", max = 3 }]`,
  );
  const best = place.json<Frontier>("sweep", "towns.toml", "--design", "all").points.at(-1);
  assert(best);
  await visit(browser, `${await place.listen("serve")}#fleet=3`, async (page) => {
    await assertCard(page, best);
    assert.deepEqual(await cells(page, "#responses"), [["any", "0.4\u00a0km", "3\u00a0km", "c"]]);
    assert.equal(
      await download(page, "Download the deployment as CSV"),
      "vessel,count,site,adds\nvan,1,a,80\nvan,1,b,58\nvan,1,isle,\n",
    );
    await page.getByText("essential", { exact: true }).waitFor();
  });
});

test("fading cover earns what the solver says, and nothing in the ice without its class", async () => {
  const file = sound("fade", "reward = { fade = 1.5 }");
  for (const fleet of ["2,1", "2,0"]) {
    const result = place.json<Result>("solve", file, "--fleet", fleet, "-o", "fade.html");
    await visit(browser, `${place.url("fade.html")}#shade=credit`, async (page) => {
      await assertCard(page, result);
      await page.getByText("End of fading cover").waitFor();
      const demand = await demandOf(page);
      assert(demand.some(({ credit }) => credit > 0 && credit < 1));
      assertClose(
        demand.reduce((sum, { weight, credit }) => sum + weight * credit, 0),
        result.objective,
        1e-9,
      );
      assert.equal(
        demand.some(({ needs, credit }) => needs && credit > 0),
        fleet === "2,1",
      );
    });
  }
});

test("a full cover's page speaks of cost, whatever the scenario's objective", async () => {
  const file = sound("cover", 'objective = "center"');
  const result = place.json<Result>("cover", file, "-o", "cover.html");
  await visit(browser, place.url("cover.html"), async (page) => {
    await page.getByText("No fleet that covers everything costs less").waitFor();
    const card = await figures(page, "#card");
    assert.deepEqual(Object.keys(card), ["Cost", "Vessels", "Covered", "Bound", "Gap"]);
    assert.deepEqual([numberIn(card.Cost), card.Covered], [result.objective, "100.0%"]);
    assertRoundedUp(result.bound, numberIn(card.Bound), 1e-6);
    assert((await demandOf(page)).every((node) => node.vessels_in_reach > 0));
  });
});
