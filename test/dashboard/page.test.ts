import { describe, expect, test } from "vitest";
import { chromiumPath } from "../../bench/browser.js";
import { freePort } from "../../bench/processes.js";
import { parseKeys } from "../../src/access/keys.js";
import { endOf } from "../support/clients.js";
import { endless, randomMatrix, randomStops, range } from "../support/instances.js";
import { startService } from "../support/service.js";
import { MARKUP, startVisitor } from "./visit.js";

const visit = await startVisitor();
const service = await startService({ workers: 2 });
const open = (path = "", { url = service.url, ...options } = {}) => visit(url, path, options);
const solved = async (request) => endOf(service.rest, await service.rest.createJob(request));

describe.runIf(chromiumPath)("the dashboard", () => {
  test("solves an uploaded CSV, shows the cost fall, cancels, downloads, and reloads the job's link", async () => {
    const { page, button, sees, kilometres: cost, picture, download } = await open();
    const rows = randomStops(20_000).map(({ x, y }, i) => `s${i},${48 + x / 1000},${15 + y / 1000}`);
    const buffer = Buffer.from(`id,lat,lon\n${rows.join("\n")}`);
    await page.getByLabel("A file of your own").setInputFiles({ name: "round.csv", mimeType: "text/csv", buffer });
    await page.getByLabel("Seconds").fill("3600");
    await page.getByLabel("Depot").first().selectOption("s7");
    await button("Solve").click();

    await expect.poll(cost).toBeGreaterThan(0);
    const [firstCost, firstPicture] = [await cost(), await picture(".map")];
    await expect.poll(cost).toBeLessThan(firstCost);
    await expect.poll(async () => (await picture(".map")) !== firstPicture).toBe(true);
    await button("Cancel").click();
    await sees("Cancelled");

    const { tour, name } = await service.rest.getJob(page.url().split("/").at(-1));
    expect([name, tour.order[0], await cost()]).toEqual(["round", 7, expect.closeTo(tour.cost / 1000, 1)]);
    const csv = (await download("CSV")).trim().split("\n").slice(1);
    expect(csv.map((line) => line.split(",")[0])).toEqual(tour.ids);
    const marks = { GeoJSON: "LineString", GPX: "<gpx", TSPLIB: "TOUR_SECTION", SVG: "<svg" };
    for (const [format, mark] of Object.entries(marks)) expect((await download(format)).includes(mark)).toBe(true);
    await page.reload();
    await sees("Cancelled");
    expect(await cost()).toBeCloseTo(tour.cost / 1000, 1);
  });

  test("solves an example on the canvas, by keyboard and at phone width", async () => {
    const { page, button, sees, picture } = await open("", { viewport: { width: 360, height: 740 } });
    const overflow = () => page.evaluate(() => document.documentElement.scrollWidth - innerWidth);
    await button("Solve").waitFor();
    expect(await overflow()).toBe(0);
    await page.getByLabel("Towns").check();
    // The job must still run when Cancel is pressed, however late that is.
    await page.getByLabel("Seconds").fill("3600");
    await page.getByLabel("Seconds").press("Enter");
    await sees("Stops in order");
    await button("Cancel").press("Enter");
    await sees("Cancelled");
    expect(await overflow()).toBe(0);
    for (const key of ["+", "ArrowLeft", "0"]) {
      const before = await picture(".map");
      await page.locator(".map canvas").press(key);
      await expect.poll(async () => (await picture(".map")) !== before).toBe(true);
    }
  });

  test("shows markup in a name or an id as text, and names the stop under the pointer", async () => {
    const corners = range(4).map((i) => ({ id: `corner ${i}`, x: i % 2, y: i >> 1 }));
    const { id } = await solved({ instance: { name: MARKUP, stops: [...corners, { id: MARKUP, x: 0.5, y: 0.5 }] } });
    const { page, column } = await open(`#/jobs/${id}`);
    await expect.poll(() => column("Stops in order", 2)).toContain(MARKUP);
    expect(await page.locator("h1").innerText()).toBe(MARKUP);
    const hovered = () =>
      page
        .locator(".map canvas")
        .hover()
        .then(() => page.getByLabel("Stop under").textContent());
    await expect.poll(hovered).toBe(MARKUP);
    await page.getByRole("link", { name: "Jobs" }).click();
    await expect.poll(() => column("Jobs", 1)).toContain(MARKUP);
    expect(await page.locator("main img, main b").count()).toBe(0);
    const policy = (await fetch(service.url)).headers.get("content-security-policy");
    expect(policy).toMatch(/^default-src 'none'; script-src 'self';(?!.*unsafe)/);
  });

  test("takes a pasted request, and shows a schedule with what it breaks in place of a map", async () => {
    const { page, button, sees, column } = await open();
    const stops = [{ id: "depot" }, { id: "late", windows: [{ latest: 1 }] }, { id: "other" }];
    const matrix = randomMatrix(3).map((row) => row.map((cell) => cell + 5));
    await page.getByLabel("Or paste it").fill(JSON.stringify({ instance: { stops, matrix, durations: matrix } }));
    await page.getByLabel("Shift starts").fill("00:01");
    await button("Solve").click();
    await sees("No feasible tour");
    await expect.poll(async () => (await column("Stops in order", 3))[0]).toBe("00:01");
    expect((await column("Stops in order", 7)).join()).toContain("Late by");
    expect([await page.locator(".map canvas").count(), await button("SVG").isDisabled()]).toEqual([0, true]);
  });

  test("shows the service's own refusal of a dropped file", async () => {
    const { page, button } = await open("", { expected: /status of 400/ });
    const text = "id,x,y\na,1,2\nb,3,north";
    await button("Solve").waitFor();
    const drop = async () => {
      await page.evaluate((content) => {
        const dataTransfer = new DataTransfer();
        dataTransfer.items.add(new File([content], "bad.csv"));
        document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
      }, text);
      return page.getByText("bad.csv").count();
    };
    await expect.poll(drop).toBe(1);
    await button("Solve").click();
    const { message } = await service.rest.solve(text).catch((error) => error);
    expect(await page.getByRole("alert").innerText()).toBe(message);
  });

  test("races algorithms, by each measure", async () => {
    const { page, button, column, picture } = await open("#/race");
    await page.getByLabel("hPACO(3,10)-LK/MNS", { exact: true }).uncheck();
    await page.getByLabel("Seconds").fill("0.5");
    await button("Start the race").click();
    await expect.poll(() => column("Standings", 5)).toEqual(Array(3).fill("Succeeded"));
    expect(await column("Standings", 1)).toEqual(["auto", "LK", "MNS"]);
    expect(await column("Standings", 2)).toContain("0.00%");
    const byTime = await picture(".chart");
    await page.getByText("Distance evaluations").click();
    await expect.poll(async () => (await picture(".chart")) !== byTime).toBe(true);
    expect(await column("Standings", 4)).toEqual(["Not counted", ...Array(2).fill(expect.stringMatching(/^[\d,]+$/))]);
  });

  test("asks for a key, and lists that key's jobs live, by state and in pages", async () => {
    const keyed = await startService({ apiKeys: parseKeys("north:hush-1,south:hush-2") });
    const [north, south] = ["hush-1", "hush-2"].map((key) => keyed.withKey(key).rest);
    const named = (name) => ({ instance: { name, stops: randomStops(4) } });
    await south.createJob(named("not mine"));
    for (const i of range(20)) await north.createJob(named(`job ${i}`));
    const { page, button, column, fact, download } = await open("#/jobs", { url: keyed.url });
    await page.getByLabel("API key").fill("hush-1");
    await button("Continue").click();
    await expect.poll(() => column("Jobs", 1)).toHaveLength(20);

    await north.createJob(endless());
    await expect.poll(() => fact("Busy workers")).toBe("1 of 1");
    await button("Next").click();
    await expect.poll(() => column("Jobs", 1)).toEqual(["job 0"]);
    await page.getByLabel("Show").selectOption("Running");
    await expect.poll(() => column("Jobs", 2)).toEqual(["Running"]);
    await page.locator("td a").click();
    await page.reload();
    expect(await download("TSPLIB")).toContain("DIMENSION : 300");
    await button("Forget key").click();
    await page.getByLabel("API key").waitFor();
    await keyed.close();
  });

  test("says that a key is wrong, in the service's words", async () => {
    const { url } = await startService({ apiKeys: parseKeys("north:hush-1") });
    const { page } = await open("", { url, expected: /status of 401/ });
    await page.getByLabel("API key").fill("hush-9");
    await page.keyboard.press("Enter");
    expect(await page.getByRole("alert").innerText()).toBe("the key is not one of this service's");
  });

  test("says when the connection is lost, and follows its job again when the service is back", async () => {
    const first = await startService({ httpPort: await freePort() });
    const { id } = await first.rest.createJob(endless());
    const { page, sees } = await open(`#/jobs/${id}`, { url: first.url, expected: /net::ERR|status of 503/ });
    await sees("Running");
    await first.close();
    await sees("The connection is lost");
    const second = await startService({ dataDir: first.dataDir, httpPort: Number(new URL(first.url).port) });
    await second.rest.cancelJob(id);
    await sees("Cancelled");
    await expect.poll(() => page.getByText("The connection is lost").count()).toBe(0);
    expect(await page.getByRole("alert").count()).toBe(0);
  });

  test("drops a refusal when the connection is lost, and loads what was refused when it is back", async () => {
    const { id } = await solved({ instance: { stops: randomStops(5) } });
    const { page, sees } = await open("", { expected: /net::ERR|status of 503/ });
    const error = { status: "UNAVAILABLE", reason: "SHUTTING_DOWN", message: "the service is shutting down" };
    await page.route("**/stops", (route) => route.fulfill({ status: 503, json: { error } }));
    await page.goto(`${service.url}/#/jobs/${id}`);
    expect(await page.getByRole("alert").innerText()).toBe(error.message);

    // The stops get no reply at all from here on, so only the lost connection can clear their error.
    await page.route("**/v1/**", (route) => (route.request().url().endsWith("/stops") ? undefined : route.abort()));
    await sees("The connection is lost");
    expect(await page.getByRole("alert").count()).toBe(0);

    await page.unrouteAll();
    await sees("Stops in order");
    expect(await page.getByRole("alert").count()).toBe(0);
  });
});
