import { writeFileSync } from "node:fs";
import { join } from "node:path";
import codec from "@googlemaps/polyline-codec";
import { parse } from "csv-parse/sync";
import { describe, expect, test } from "vitest";
import { parseKeys } from "../../src/access/keys.js";
import { parseProfiles } from "../../src/roads/entries.js";
import { endOf, readAll } from "../support/clients.js";
import { legOf, snapOf, startEngine, sumsOf, townStops } from "../support/engines.js";
import { permutations, range } from "../support/instances.js";
import { newFolder, startService } from "../support/service.js";

const onRoads = (stops, roads = {}, rest = {}) => ({ instance: { stops, roads }, limits: { evaluations: 5 }, ...rest });
const invalid = (words) => ({ status: "INVALID_ARGUMENT", message: expect.stringMatching(words) });

async function start(kind, limits = {}, settings = {}) {
  const engine = await startEngine(kind, limits);
  return { engine, ...(await startService({ roads: engine.roads, ...settings })) };
}

describe.each(["osrm", "valhalla"])("with %s", async (kind) => {
  const service = await start(kind);
  const { engine, rest, grpc } = service;
  const cellsFetched = () => service.metric('roads_cells_total{profile="car",source="engine"');

  test("the best order to drive comes with its times, lengths and places on the road", async () => {
    const stops = townStops(7);
    const orders = [...permutations(range(7).slice(1))].map((rest) => [0, ...rest]);
    const least = Math.min(...orders.map((order) => sumsOf(stops, order).drivingTime));
    for (const client of [rest, grpc]) {
      const { tour, stopReason, effort, roadsProgress, warnings } = await client.solve({
        instance: { stops, roads: {} },
      });
      expect([stopReason, roadsProgress, warnings, effort.roadsMs > 0]).toEqual(["OPTIMAL", undefined, [], true]);
      expect(tour).toMatchObject({ cost: least, finishTime: least, polyline: "", ...sumsOf(stops, tour.order) });
      const [first, second] = tour.order.map((stop) => stops[stop]);
      const { seconds, metres } = legOf(first, second);
      expect(tour.visits[0].costToNext).toBe(seconds);
      expect(tour.visits[1]).toMatchObject({ drivingTime: seconds, distance: metres, roadLat: snapOf(second).lat });
      expect(tour.visits[1].snapMetres).toBeCloseTo(snapOf(second).metres, 0);
    }
  });

  test("230 stops are fetched in tiles and drawn in pieces, with progress, and within every limit", async () => {
    const stops = townStops(230, 2);
    const jobs = await readAll(rest.solveStream(onRoads(stops, { geometry: true })));
    const { tour, warnings } = jobs.at(-1);
    expect([warnings, jobs[0].roadsProgress, jobs[0].tour]).toEqual([[], 0, undefined]);
    expect(tour).toMatchObject(sumsOf(stops, tour.order));
    const line = codec.decode(tour.polyline, 6).map(String);
    const visited = [...tour.visits, tour.visits[0]].map(({ roadLat, roadLon }) => `${roadLat},${roadLon}`);
    expect(visited.reduce((from, place) => (from < 0 ? from : line.indexOf(place, from)), 0)).toBeGreaterThan(400);
    expect(engine.calls.filter(({ status, url }) => status !== 200 || url.length > 8000)).toEqual([]);
  });

  test("planning again fetches only the new rows and columns, and stops at one place share theirs", async () => {
    const stops = townStops(61, 3);
    const before = await cellsFetched();
    await rest.solve(onRoads([...stops.slice(0, 60), ...stops.slice(0, 60)]));
    expect((await cellsFetched()) - before).toBe(60 * 60);
    const callCount = engine.calls.length;
    await rest.solve(onRoads(stops.slice(5, 60).reverse()));
    expect(engine.calls).toHaveLength(callCount);
    const again = stops.toReversed();
    const { tour } = await rest.solve(onRoads(again));
    expect(tour).toMatchObject(sumsOf(again, tour.order));
    expect((await cellsFetched()) - before).toBe(61 * 61);
    expect(await service.metric('roads_cells_total{profile="car",source="cache"')).toBeGreaterThan(60 * 60);
  });

  test("all stops out of reach are named at once, and swapped coordinates are noticed", async () => {
    const stops = townStops(30, 4);
    const mixed = stops
      .with(3, { id: "Buoy", lat: 48.3, lon: 15.73 })
      .with(9, { id: "Isle", lat: 48.47, lon: 15.5 })
      .with(20, { id: "Odd", lat: stops[20].lon, lon: stops[20].lat });
    const words =
      /^3 stops .* swapped at stop 20 .*stop 3 \("Buoy"\) is 2\d{3} m .*stop 20 \("Odd"\).*cut off .*: stop 9 \("Isle"\) is 0 m/;
    for (const client of [rest, grpc]) await expect(client.solve(onRoads(mixed))).rejects.toMatchObject(invalid(words));
    await expect(rest.solve(onRoads(stops.with(0, mixed[9])))).rejects.toMatchObject(
      invalid(/^1 stop .* stop 0 \("Isle"\)/),
    );
    const swapped = townStops(300).map(({ id, lat, lon }) => ({ id, lat: lon, lon: lat }));
    await expect(grpc.solve(onRoads(swapped))).rejects.toMatchObject(
      invalid(/^300 stops are out of reach; lat and lon look swapped\./),
    );

    const job = await endOf(rest, await rest.createJob(onRoads(stops.with(3, mixed[3]), { maxSnapMetres: 3000 })));
    expect(job).toMatchObject({
      state: "SUCCEEDED",
      warnings: [expect.stringMatching(/stop 3 \("Buoy"\) by 2\d{3} m$/)],
    });
    expect(await endOf(rest, await rest.createJob(onRoads(mixed)))).toMatchObject({
      state: "FAILED",
      error: expect.stringMatching(words),
    });
  });

  test("Evaluate prices an order with a time factor and costs of its own, and one place needs no table", async () => {
    const stops = townStops(4, 5);
    const roads = { timeFactor: 1.5, costPerSecond: 2, costPerMetre: 0.25, geometry: true };
    const { tour } = await grpc.evaluate(onRoads(stops, roads, { initialOrder: [0, 2, 1, 3] }));
    const { drivingTime, distance } = sumsOf(stops, [0, 2, 1, 3]);
    expect(tour).toMatchObject({ drivingTime: 1.5 * drivingTime, distance, cost: 3 * drivingTime + distance / 4 });
    expect(tour.polyline).not.toBe("");
    const [lone] = townStops(1, 6);
    const job = await rest.solve(onRoads([lone, lone], { geometry: true }));
    expect([job.tour.distance, codec.decode(job.tour.polyline, 6).length]).toEqual([0, 1]);
  });

  test("lower limits are found by halving", async () => {
    const small = await start(kind, { side: 7, routePlaces: 4 });
    const stops = townStops(60);
    const { tour, warnings } = await small.rest.solve(onRoads(stops, { geometry: true }));
    expect([warnings, tour]).toMatchObject([[], sumsOf(stops, tour.order)]);
  });

  test("what the engine cannot keep off is refused by name", async () => {
    const request = onRoads(townStops(3), { avoid: ["TOLLS", "FERRIES"] });
    await expect(rest.solve(request)).rejects.toMatchObject(invalid(/cannot keep off FERRIES and TOLLS/));
  });
});

describe("a request on roads", async () => {
  const { engine, rest, grpc } = await start("osrm");
  const stops = townStops(5);
  const csv = `id,lat,lon\n${stops.map(({ id, lat, lon }) => [id, lat, lon]).join("\n")}`;

  test.each([
    [{ stops, roads: { profile: "lorry" } }, /no road profile "lorry"; choose one of car/],
    [{ stops, roads: {}, speed: 10 }, /leave out speed/],
    [{ stops: stops.slice(0, 1), roads: {}, distances: [[0]] }, /leave out distances/],
    [{ stops: [{ x: 1, y: 2 }], roads: {} }, /every stop needs lat and lon/],
    [{ stops: [stops[0], { id: "Mill" }], roads: {} }, /lat and lon, but instance.stops\[1\] \("Mill"\)/],
    [{ stops, roads: { timeFactor: 0 } }, /timeFactor must be a number above 0/],
    [{ stops: [{ ...stops[0], heading: 400 }], roads: {} }, /heading 400/],
    [{ stops: [stops[0], { ...stops[1], kerbside: true }] }, /stops\[1\] has a kerbside/],
  ])("is refused plainly: %#", async (instance, words) => {
    for (const call of [rest.solve, rest.createJob, (request) => readAll(rest.solveStream(request))]) {
      await expect(call({ instance })).rejects.toMatchObject(invalid(words));
    }
  });

  test("needs a profile, which GetStatus lists and straight lines are warned of", async () => {
    const bare = await startService();
    const refusal = { status: "FAILED_PRECONDITION", message: expect.stringContaining("ROUNDSMAN_ROADS") };
    for (const call of [bare.grpc.solve, bare.rest.createJob])
      await expect(call(onRoads(stops))).rejects.toMatchObject(refusal);
    expect([(await grpc.getStatus()).roadProfiles, (await bare.rest.getStatus()).roadProfiles]).toEqual([["car"], []]);
    const [warned, plain] = [await rest.solve(csv), await bare.rest.solve(csv)];
    expect([warned.warnings, plain.warnings]).toEqual([[expect.stringContaining("straight lines")], []]);
    expect(warned.tour.cost).toBe(plain.tour.cost);
  });

  test("tells the engine of kerbs, headings and what to avoid", async () => {
    const approached = stops.with(1, { ...stops[1], kerbside: true }).with(0, { ...stops[0], heading: 89.6 });
    const { id } = await endOf(rest, await rest.createJob(onRoads(approached, { avoid: ["TOLLS"], geometry: true })));
    for (const { url } of engine.calls.slice(-3))
      expect(url).toMatch(/approaches=[^&]*curb.*bearings=90,60;.*exclude=toll$/);
    expect((await grpc.getStops(id)).stops.slice(0, 2)).toMatchObject([{ heading: 89.6 }, { kerbside: true }]);
  });

  test("gives files that follow the streets, directly and from a job that kept no polyline", async () => {
    const job = await endOf(rest, await rest.call("POST", "/v1/jobs?roads=car&timeFactor=2", csv));
    for (const fileOf of [
      (format) => rest.send("POST", `/v1/solve?roads&timeFactor=2&format=${format}`, csv),
      (format) => rest.send("GET", `/v1/jobs/${job.id}/tour?format=${format}`),
    ]) {
      const [geojson, gpx, svg, table] = await Promise.all(
        ["geojson", "gpx", "svg", "csv"].map(async (format) => (await fileOf(format)).text()),
      );
      expect(JSON.parse(geojson).features[0]).toMatchObject({ properties: { distance: job.tour.distance } });
      expect(JSON.parse(geojson).features[0].geometry.coordinates).toHaveLength(15);
      expect([gpx.match(/<trkpt/g).length, gpx.match(/<rtept/g).length]).toEqual([15, 6]);
      expect(/points="(.*?)"/.exec(svg)[1].split(" ")).toHaveLength(15);
      const rows = parse(table, { columns: true, cast: true });
      expect(rows.reduce((sum, row) => sum + row.cost_to_next, 0)).toBe(job.tour.cost);
      expect(Object.keys(rows[0]).slice(-5)).toEqual([
        "driving_time",
        "distance",
        "road_lat",
        "road_lon",
        "snap_metres",
      ]);
    }
    await expect(rest.call("POST", "/v1/solve?avoid=tolls", csv)).rejects.toMatchObject(invalid(/avoid is for roads/));
  });
});

test("distances that are sent give the tour its length, and are never taken for times", async () => {
  const { rest } = await startService();
  const distances = [
    [0, 100, null],
    [200, 0, 300],
    [400, 500, 0],
  ];
  const { tour } = await rest.solve({
    instance: {
      durations: [
        [0, 9, 1],
        [1, 0, 9],
        [9, 1, 0],
      ],
      distances,
    },
  });
  expect(tour).toMatchObject({
    order: [0, 1, 2],
    distance: 800,
    drivingTime: 27,
    visits: [{ distance: 0 }, { distance: 100 }, { distance: 400 }],
  });
  expect((await rest.solve({ instance: { distances } })).tour).toMatchObject({ cost: 800, distance: 800, visits: [] });
  await expect(rest.solve({ instance: { distances }, route: { startTime: 1 } })).rejects.toMatchObject(
    invalid(/needs a speed/),
  );
  await expect(
    rest.solve({
      instance: {
        distances: [
          [0, -1],
          [1, 0],
        ],
      },
    }),
  ).rejects.toMatchObject(invalid(/a leg's length/));
});

describe("the cache", () => {
  const stops = townStops(6);
  const tableCalls = ({ calls }) => calls.filter(({ isTable }) => isTable).length;

  test.each([{ roadsCacheMib: 0 }, { roadsCacheMs: 1 }])("keeps nothing for long with %j", async (settings) => {
    const { engine, rest } = await start("osrm", {}, settings);
    await expect.poll(() => rest.solve(onRoads(stops)).then(() => tableCalls(engine))).toBeGreaterThan(1);
  });

  test("is not shared between keys, and is dropped when the engine's map has changed", async () => {
    const { engine, withKey } = await start("osrm", {}, { apiKeys: parseKeys("north:n,south:s") });
    for (const key of ["n", "s", "n"]) await withKey(key).rest.solve(onRoads(stops));
    expect(tableCalls(engine)).toBe(2);
    engine.meddle = ({ reply }) => {
      for (const { location } of [...reply.sources, ...reply.destinations]) location[0] += 0.001;
      reply.durations = reply.durations.map((row) => row.map(() => 7));
    };
    expect((await withKey("n").rest.solve(onRoads(townStops(7)))).tour.cost).toBe(49);
  });
});

test("a profile's options and its URL's path, query and password reach the engine", async () => {
  const engine = await startEngine("valhalla");
  const roadsFile = join(newFolder(), "roads.json");
  const roads = parseProfiles(`lorry=valhalla:${engine.url.replace("//", "//me:p%40ss@")}/v/?key=k#truck`);
  const withOptions = (lorry) => {
    writeFileSync(roadsFile, JSON.stringify({ lorry }));
    return startService({ roads, roadsFile });
  };
  const { rest } = await withOptions({ headers: { "x-token": "t" }, costingOptions: { height: 4 }, tileCells: 4 });
  await rest.solve(onRoads(townStops(4)));
  expect(engine.calls).toHaveLength(1 + 4);
  expect(engine.calls[1]).toMatchObject({
    url: "/v/sources_to_targets?key=k",
    headers: { "x-token": "t", authorization: `Basic ${btoa("me:p@ss")}` },
    body: { costing: "truck", costing_options: { truck: { height: 4 } } },
  });
  await expect(withOptions({ tileCels: 4 })).rejects.toThrow(/lorry has no option "tileCels".*tileCells/);
  await expect(withOptions({ drivesOnLeft: true })).rejects.toThrow("only for map profiles");
  writeFileSync(roadsFile, '{\n"lorry": {"timeoutMs": NaN}}');
  await expect(startService({ roads, roadsFile })).rejects.toThrow("line 2: the JSON is broken");
});

test.each([
  ["osrm:http://me:hush@host", "road profile 1 must be like"],
  ["a.pbf,car=osrm:hush", "road profile 2 needs an http"],
  ["car=osrm:http://hush#truck", "has a costing"],
  ["hush.osm.pbf#car", "one of the costings auto"],
  ["car=osrm:http://me:hush%@host", "write it as %25"],
  ["a.pbf,b.pbf", "two road profiles are named car"],
])("the profiles %s are refused, without being quoted", (text, words) => {
  expect(() => parseProfiles(text)).toThrow(words);
  expect(() => parseProfiles(text)).not.toThrow("hush");
});

test("a stop out of reach is left out where that is allowed", async () => {
  const { rest } = await start("osrm");
  const stops = [...townStops(10), { id: "Buoy", lat: 48.3, lon: 15.8 }, { id: "Isle", lat: 48.47, lon: 15.5 }];
  const { state, tour } = await rest.solve(onRoads(stops, { geometry: true }, { route: { skipIfNeeded: true } }));
  expect([state, tour]).toMatchObject(["SUCCEEDED", sumsOf(stops, tour.order)]);
  expect(tour.skipped).toMatchObject(["Buoy", "Isle"].map((id) => ({ id, reason: "FORBIDDEN_LEG" })));
});
