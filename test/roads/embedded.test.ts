import { execFileSync } from "node:child_process";
import { copyFileSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import codec from "@googlemaps/polyline-codec";
import { describe, expect, test } from "vitest";
import { parseProfiles } from "../../src/roads/entries.js";
import { endOf } from "../support/clients.js";
import { ROOT, roundsman, serve } from "../support/command.js";
import { hasValhalla } from "../support/needs.js";
import { newFolder, startService } from "../support/service.js";

const MAP = join(ROOT, "examples/town/town.osm.pbf");
const STOPS = join(ROOT, "examples/town/stops.csv");

/** A place in the town of examples/town/draw.ts, in metres from its south-west corner. */
const at = (east, north, more = {}) => ({ lat: 45 + north / 111_195, lon: -30 + east / 78_627, ...more });

describe.runIf(hasValhalla)("the embedded engine", async () => {
  const tilesDir = newFolder();
  const roadsFile = join(newFolder(), "roads.json");
  writeFileSync(roadsFile, JSON.stringify({ left: { drivesOnLeft: true } }));
  const profiles = `${MAP},bike=map:${MAP}#bicycle,lorry=map:${MAP}#truck,foot=map:${MAP}#pedestrian,left=map:${MAP}`;
  const { rest } = hasValhalla ? await startService({ roads: parseProfiles(profiles), roadsFile, tilesDir }) : {};
  const drive = async (stops, roads = {}) => {
    const request = { instance: { stops, roads }, route: { open: true }, initialOrder: [...stops.keys()] };
    return (await rest.evaluate(request)).tour;
  };
  const metres = async (...given) => 10 * Math.round((await drive(...given)).distance / 10);

  test("keeps to one-way streets, bridges and what is to be avoided", async () => {
    const [west, east] = [at(250, 405), at(350, 405)];
    expect([await metres([west, east]), await metres([east, west])]).toEqual([100, 700]);
    expect(await metres([east, west], { profile: "foot" })).toBe(100);
    const banks = [at(995, 500), at(2005, 500)];
    expect([await metres(banks, { profile: "lorry" }), await metres(banks, { avoid: ["TOLLS"] })]).toEqual([
      1600, 3600,
    ]);
    const [bike, car] = [await drive(banks, { profile: "bike" }), await drive(banks)];
    expect(bike.drivingTime).toBeGreaterThan(car.drivingTime);
  });

  test("reaches the island by its ferry alone", async () => {
    const stops = [at(100, 5), at(1480, 1045, { id: "Chapel" }), at(500, 5)];
    expect((await drive(stops)).feasible).toBe(true);
    await expect(drive(stops, { avoid: ["FERRIES"] })).rejects.toThrow(/cut off .*stop 1 \("Chapel"\)/);
  });

  test("stops at the kerb on either side of the road, and sets off the way that the vehicle faces", async () => {
    // Driving north, the stop lies on the left.
    const stops = [at(400, 50), at(390, 150, { kerbside: true })];
    expect([await metres(stops, { profile: "left" }), (await metres(stops)) > 150]).toEqual([100, true]);
    const facing = (heading) => metres([at(400, 50, { heading }), at(400, 150)]);
    expect([await facing(0), (await facing(180)) > 150]).toEqual([100, true]);
    await expect(facing(90)).rejects.toThrow("road that fits its heading of 90°");
  });

  test("solves the README's example, and builds a map's tiles once for its content", async () => {
    const env = { ROUNDSMAN_TILES_DIR: newFolder() };
    const first = await roundsman(["solve", STOPS, "--roads", MAP, "--geometry"], { env }).ended;
    expect([first.code, first.stderr]).toEqual([0, expect.stringContaining("preparing the map: reading ways")]);
    const { tour, warnings } = JSON.parse(first.stdout);
    const copy = join(newFolder(), "copy.osm.pbf");
    copyFileSync(MAP, copy);
    const flags = ["--roads", "car", "--format", "geojson"];
    const second = await roundsman(["solve", STOPS, ...flags], { env: { ...env, ROUNDSMAN_ROADS: copy } }).ended;
    expect([warnings, second.stderr, readdirSync(env.ROUNDSMAN_TILES_DIR).length]).toEqual([[], "", 1]);
    const [{ geometry, properties }] = JSON.parse(second.stdout).features;
    expect([properties.cost, geometry.coordinates.length]).toEqual([
      tour.cost,
      expect.toSatisfy((count) => count > 50),
    ]);
    expect(codec.decode(tour.polyline, 6)[0]).toEqual([tour.visits[0].roadLat, tour.visits[0].roadLon]);
  });

  test("on the command line keeps a request's own profile, and is left alone by a request without roads", async () => {
    const input = JSON.stringify({ instance: { stops: [at(250, 405), at(350, 405)], roads: { profile: "foot" } } });
    const env = { ROUNDSMAN_TILES_DIR: tilesDir, ROUNDSMAN_ROADS: "missing.osm.pbf", ROUNDSMAN_ROADS_FILE: roadsFile };
    const solve = async (...words) => {
      const { code, stdout, stderr } = await roundsman(["solve", ...words], { env, input }).ended;
      expect(code, stderr).toBe(0);
      return JSON.parse(stdout);
    };
    expect((await solve("-", "--roads", `${MAP},foot=map:${MAP}#pedestrian`)).tour.distance).toBeCloseTo(200, -1);
    expect((await solve(STOPS)).warnings).toEqual([expect.stringContaining("straight lines")]);
  });

  test("plans the manual's day, with its load, its lunch break and the stop that does not fit", async () => {
    const { tour, stopReason } = await rest.solve(readFileSync(join(ROOT, "examples/town/day.json")));
    expect([stopReason, tour.visits[0].load, tour.breaks.length]).toEqual(["OPTIMAL", [780], 1]);
    expect(tour.skipped).toMatchObject([{ reason: "OVERLOAD" }]);
    expect(readFileSync(join(ROOT, "docs/day.md"), "utf8")).toContain(JSON.stringify(tour.skipped[0].message));
  });

  test("is started again after a crash in the middle of a call, and no job is lost", async () => {
    const service = await serve({ roads: MAP, tilesDir, roadsCacheMib: 0 });
    const createJob = () => service.rest.call("POST", "/v1/jobs?roads=car", readFileSync(STOPS));
    const before = await endOf(service.rest, await createJob());
    const engine = Number(execFileSync("pgrep", ["-P", `${service.child.pid}`]));
    process.kill(engine, "SIGSTOP");
    const job = await createJob();
    await expect.poll(async () => (await service.rest.getJob(job.id)).roadsProgress).toBe(0);
    process.kill(engine, "SIGKILL");
    expect(await endOf(service.rest, job)).toMatchObject({ state: "SUCCEEDED", tour: { cost: before.tour.cost } });
    expect(await (await service.rest.send("GET", "/metrics")).text()).toMatch(/call="snap",outcome="error"\} 1/);
  });

  test("says what is wrong with a map, and serves all else", async () => {
    const broken = join(newFolder(), "broken.osm.pbf");
    await expect(startService({ roads: parseProfiles(broken) })).rejects.toThrow(
      /cannot set up the roads.*broken.osm.pbf/,
    );
    writeFileSync(broken, "<osm/>");
    const service = await startService({ roads: parseProfiles(broken) });
    await expect(service.rest.call("POST", "/v1/solve?roads", readFileSync(STOPS))).rejects.toThrow(
      "could not prepare its map",
    );
    expect(service.logLines.join()).toContain("no .osm.pbf file");
    expect((await service.rest.solve(readFileSync(STOPS))).state).toBe("SUCCEEDED");
    expect(readdirSync(join(service.dataDir, "tiles"))).toEqual([]);
  });
});
