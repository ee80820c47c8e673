import { execFile } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { promisify } from "node:util";
import AdmZip from "adm-zip";
import { describe, expect, onTestFinished, test } from "vitest";
import writeXlsx from "write-excel-file/node";
import { chromiumPath } from "../../bench/browser.js";
import { parseProfiles } from "../../src/roads/entries.js";
import { ROOT } from "../support/command.js";
import { hasCurl, hasValhalla } from "../support/needs.js";
import { startService } from "../support/service.js";
import { MARKUP, startVisitor } from "./visit.js";

const visit = await startVisitor();
const TOWN = join(ROOT, "examples/town");
const NAME = `${MARKUP} 'n' $(exit 1)`;

/** The example day, with a stop named in markup, and its loads under a heading that says nothing. */
function workbook() {
  const rows = readFileSync(join(TOWN, "day.csv"), "utf8").trim().split("\n");
  const renamed = { Mill: NAME, "Weight (kg)": "Kolli" };
  return writeXlsx(rows.map((row) => row.split(",").map((cell) => renamed[cell] ?? (Number(cell) || cell)))).toBuffer();
}

async function drop(page, name, bytes) {
  const dropAndCount = async () => {
    await page.evaluate(
      ([name, bytes]) => {
        const dataTransfer = new DataTransfer();
        dataTransfer.items.add(new File([new Uint8Array(bytes)], name));
        document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
      },
      [name, [...bytes]],
    );
    return page.getByText(name).count();
  };
  await expect.poll(dropAndCount).toBe(1);
}

describe.runIf(chromiumPath)("the dashboard", () => {
  test.runIf(hasValhalla && hasCurl)(
    "plans a day on roads from a workbook, changes it, and gives the sheet",
    async () => {
      const { url, rest } = await startService({ roads: parseProfiles(join(TOWN, "town.osm.pbf")) });
      const { page, button, sees, column, download, barriers } = await visit(url);
      const shownJob = () => rest.getJob(page.url().split("/").at(-1));
      await drop(page, "tuesday.xlsx", await workbook());
      await page.getByLabel("Role of Kolli").selectOption("Load delivered");
      await page.getByLabel("Capacity").fill("600");
      await page.getByLabel("Break (min)").fill("30");
      await page.getByLabel("Leave out stops").check();
      expect(await barriers()).toEqual([]);
      await button("Solve").click();

      await sees("against the order as sent");
      const first = await shownJob();
      expect([first.tour.skipped.length, first.tour.breaks.length, first.tour.polyline === ""]).toEqual([1, 1, false]);
      expect(await page.getByLabel("Left out").innerText()).toContain("Market: Its load does not fit");
      expect(await column("Stops in order", 2)).toEqual(first.tour.ids);
      expect(await page.getByText("Straight lines").count()).toBe(0);

      await page.getByLabel("Timeline").getByRole("button", { name: NAME }).click();
      await expect.poll(() => page.locator(".pin.selected").innerText()).toBe(`${first.tour.ids.indexOf(NAME) + 1}`);
      expect(await page.locator(".leaflet-tooltip").last().innerText()).toBe(NAME);
      expect(await page.locator("tr.selected").innerText()).toContain(NAME);
      expect(await page.locator("main img, main b").count()).toBe(0);
      for (const colorScheme of ["dark", "light"]) {
        await page.emulateMedia({ colorScheme });
        expect(await barriers()).toEqual([]);
      }

      await page.locator(".pin", { hasText: /^3$/ }).click();
      await button("Lock up to it").click();
      await page.getByLabel("Stops in order").getByRole("button", { name: "Hotel" }).press("Enter");
      await button("Drop it").click();
      await button("Add a stop").click();
      await page.getByLabel("Map of the route").click({ position: { x: 250, y: 200 } });
      await page.getByLabel("Name of the new stop").fill("Kiosk");
      await page.getByText("as a curl command").click();
      await expect.poll(() => page.getByLabel("The curl command").inputValue()).toContain("Kiosk");
      const command = await page.getByLabel("The curl command").inputValue();
      await button("Run again").click();

      await expect.poll(() => column("Stops in order", 2)).toContain("Kiosk");
      await sees("against the order as sent");
      const { ids } = (await shownJob()).tour;
      expect([ids.slice(0, 3), ids.includes("Hotel")]).toEqual([first.tour.ids.slice(0, 3), false]);
      const { stdout } = await promisify(execFile)("sh", ["-c", command]);
      expect(JSON.parse(stdout).tour.ids.toSorted()).toEqual(ids.toSorted());
      const sheet = new AdmZip(await download("Driver's sheet (xlsx)", null)).readAsText("xl/sharedStrings.xml");
      for (const words of ["Kiosk", "12 Oven Lane", "&lt;img src=x", "Aboard: Kolli"]) expect(sheet).toContain(words);
    },
  );

  test("lets a table with unknown headings be mended, and says that its legs are straight", async () => {
    const { page, button, sees } = await visit((await startService()).url);
    await drop(page, "odd.csv", Buffer.from("Wer,Hoch,Quer\nA,48.1,16.1\nB,48.2,16.1\nC,48.2,16.3\nD,48.1,16.2"));
    await sees("This cannot be solved yet");
    await page.getByLabel("Role of Hoch").selectOption("Latitude");
    await page.getByLabel("Role of Quer").selectOption("Longitude");
    await sees("4 stops");
    await button("Solve").click();
    await sees("No roads were used");
  });

  test("plans its example on a phone after one press, on the tiles that the operator has named", async () => {
    const asked = [];
    const tiles = createServer(({ url }, response) => {
      asked.push(url);
      response.setHeader("content-type", "image/svg+xml").end('<svg xmlns="http://www.w3.org/2000/svg"/>');
    });
    await once(tiles.listen(0, "127.0.0.1"), "listening");
    onTestFinished(() => void tiles.close());
    const otherHost = `http://127.0.0.1:${tiles.address().port}`;
    const { url } = await startService({ basemapUrl: `${otherHost}/{z}/{x}/{y}.svg`, basemapCredit: MARKUP });
    const { page, button, sees } = await visit(url, "", { otherHost, viewport: { width: 360, height: 740 } });
    await button("Solve").click();
    await sees("against the order as sent");
    await sees(MARKUP);
    await expect.poll(() => asked.at(-1)).toMatch(/^\/1\d\/\d+\/\d+\.svg$/);
    expect(await page.evaluate(() => document.documentElement.scrollWidth - innerWidth)).toBe(0);
  });

  test("tries a call at /docs", async () => {
    const { page, button, sees } = await visit((await startService()).url, "docs/");
    await page.getByText("/v1/solve").first().click();
    await button("Execute").click();
    await sees("Response body");
    expect(await page.locator(".live-responses-table").innerText()).toMatch(/200.*"SUCCEEDED"/s);
  });
});
