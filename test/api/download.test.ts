import { parse } from "csv-parse/sync";
import { SaxesParser } from "saxes";
import { describe, expect, test } from "vitest";
import { endOf, firstTourOf } from "../support/clients.js";
import { endless } from "../support/instances.js";
import { startService } from "../support/service.js";
import { partsOf } from "../support/workbooks.js";

const { rest } = await startService();

const IDS = ["=1+1", '</name><script>alert("&")</script>', "@Café;=2\n\u0007", "-Mill"];
const stops = IDS.map((id, i) => ({ id, lat: 48 + 0.01 * i, lon: 15 + 0.01 * (i % 3), serviceTime: 60 }));
const request = { instance: { name: "<b>\nEOF", stops, speed: 10 }, route: { prefix: [2, 0, 3] } };
const ORDER = [2, 0, 3, 1];
const late = { instance: { stops: stops.with(1, { ...stops[1], windows: [{ latest: 1 }] }), speed: 10 } };

const solveTo = (query, body = request) => rest.send("POST", `/v1/solve?${query}`, body);
const fileOf = async (format, body = request) => (await solveTo(`format=${format}`, body)).text();

/** Returns a function that lists the elements with a tag. Throws unless the XML is well-formed. */
function elementsOf(xml) {
  const elements = [];
  const parser = new SaxesParser();
  parser.on("opentag", ({ name, attributes }) => elements.push({ tag: name, ...attributes, text: "" }));
  parser.on("text", (text) => {
    if (text.trim() !== "") elements.at(-1).text += text;
  });
  parser.write(xml).close();
  return (tag) => elements.filter((element) => element.tag === tag);
}

describe("a tour as a file, whose ids stay text", () => {
  const printable = ORDER.map((stop) => IDS[stop].replace("\u0007", " "));

  test("CSV has the schedule", async () => {
    const { tour } = await rest.solve(request);
    const rows = parse(await fileOf("csv"), { columns: true, bom: true });
    expect(rows.map(({ id }) => id)).toEqual([`'${IDS[2]}`, "'=1+1", "'-Mill", IDS[1]]);
    expect(rows.map((row) => [row.stop, row.lat, row.arrival, row.service_start, row.departure].map(Number))).toEqual(
      ORDER.map((stop, place) => [stop, stops[stop].lat, ...Object.values(tour.visits[place]).slice(0, 3)]),
    );
    expect(rows.reduce((sum, row) => sum + Number(row.cost_to_next), 0)).toBeCloseTo(tour.cost);
    expect(rows.map((row) => row.finish_time)).toEqual(["", "", "", `${tour.finishTime}`]);
  });

  test("GeoJSON has a closed line and the stops, and reads back", async () => {
    const file = await fileOf("geojson");
    const [line, ...points] = JSON.parse(file).features;
    expect(line.geometry.coordinates).toEqual([...ORDER, 2].map((stop) => [stops[stop].lon, stops[stop].lat]));
    expect(points.map(({ properties }) => properties.id)).toEqual(ORDER.map((stop) => IDS[stop]));
    expect((await rest.solve(file)).stopCount).toBe(4);
  });

  test("GPX has a route", async () => {
    const all = elementsOf(await fileOf("gpx"));
    expect(all("rtept").map(({ lat }) => Number(lat))).toEqual([...ORDER, 2].map((stop) => stops[stop].lat));
    expect(all("name").map(({ text }) => text)).toEqual(["<b>\nEOF", ...printable, printable[0]]);
  });

  test("SVG has north up, and may load nothing", async () => {
    const response = await solveTo("format=SVG");
    expect(response.headers.get("content-security-policy")).toBe("default-src 'none'");
    const all = elementsOf(await response.text());
    expect(all("text").map(({ text }) => text)).toEqual(printable.map((id, place) => `${place + 1}. ${id}`));
    const fromTheTop = ORDER.map((stop, place) => [stop, all("circle")[place].cy]).sort(
      (one, other) => one[1] - other[1],
    );
    expect([fromTheTop.map(([stop]) => stop), all("script")]).toEqual([[3, 2, 1, 0], []]);
  });

  test("TSPLIB counts from 1", async () => {
    expect(await fileOf("tsplib")).toMatch(
      /^NAME : <b> EOF\n.*\nTYPE : TOUR\nDIMENSION : 4\nTOUR_SECTION\n3\n1\n4\n2\n-1\nEOF\n$/,
    );
  });
});

test("a file as the body keeps its query, and its warnings come in a header", async () => {
  const response = await solveTo("format=csv&start=1", "id,x,y,Größe\nA,0,0,1\nB,-3,4,2");
  expect(await response.text()).toBe("id,stop,sequence,x,y,cost_to_next,Größe\nB,1,1,-3,4,5,2\nA,0,2,0,0,5,1\n");
  expect(JSON.parse(response.headers.get("x-warnings"))).toEqual([
    'these columns are unused: "Größe"; they ride along to the downloads',
  ]);
});

test("a stored job gives the same file as Solve", async () => {
  const { id } = await endOf(rest, await rest.createJob(request));
  const response = await rest.send("GET", `/v1/jobs/${id}/tour?format=gpx`);
  expect(response.headers.get("content-disposition")).toBe("attachment; filename=tour.gpx");
  expect(await response.text()).toBe(await fileOf("gpx"));
  await expect(rest.call("GET", `/v1/jobs/${id}/tour`)).rejects.toThrow(/one of csv, geojson, gpx, tsplib, svg/);
});

test("a running job gives its best tour so far, and a queued one none", async () => {
  const [running, queued] = [await rest.createJob(endless(300)), await rest.createJob(request)];
  await rest.cancelJob(queued.id);
  const stream = rest.watchJob(running.id);
  await firstTourOf(stream);
  stream.hangUp();
  expect(await (await rest.send("GET", `/v1/jobs/${running.id}/tour?format=tsplib`)).text()).toContain(
    "DIMENSION : 300",
  );
  await expect(rest.call("GET", `/v1/jobs/${queued.id}/tour?format=csv`)).rejects.toMatchObject({
    httpStatus: 409,
    reason: "NO_TOUR",
  });
  await rest.cancelJob(running.id);
});

test("a tour that breaks a rule must be asked for, and then says where", async () => {
  const { id } = await endOf(rest, await rest.createJob(late));
  for (const [method, path, body] of [
    ["POST", "/v1/solve", late],
    ["GET", `/v1/jobs/${id}/tour`],
  ]) {
    const refusal = { httpStatus: 409, status: "FAILED_PRECONDITION", reason: "INFEASIBLE_TOUR" };
    await expect(rest.call(method, `${path}?format=csv`, body)).rejects.toMatchObject(refusal);
    const rows = parse(await (await rest.send(method, `${path}?format=csv&infeasible=true`, body)).text(), {
      columns: true,
    });
    expect(rows.filter(({ violations }) => violations !== "")).toMatchObject([{ stop: "1", violations: "LATE" }]);
  }
});

test("a format that needs coordinates is refused before the search", async () => {
  await expect(rest.call("POST", "/v1/solve?format=gpx", endless())).rejects.toThrow(/gpx needs lat and lon/);
  const table = {
    instance: {
      matrix: [
        [0, 1],
        [1, 0],
      ],
    },
  };
  await expect(rest.call("POST", "/v1/solve?format=svg", table)).rejects.toThrow(/svg needs coordinates/);
});

test("a route over the antimeridian is cut there in GeoJSON, and GPX has no longitude 180", async () => {
  const stops = [
    { lat: -16, lon: 179 },
    { lat: -18, lon: -179 },
    { lat: -19, lon: 180 },
  ];
  const request = { instance: { stops }, route: { prefix: [0, 1, 2] } };
  const file = (format) => fileOf(format, request);
  expect(JSON.parse(await file("geojson")).features[0].geometry).toEqual({
    type: "MultiLineString",
    coordinates: [
      [
        [179, -16],
        [180, -17],
      ],
      [
        [-180, -17],
        [-179, -18],
        [-180, -19],
      ],
      [
        [180, -19],
        [179, -16],
      ],
    ],
  });
  expect((await file("gpx")).match(/lon="[^"]*"/g)).toEqual(['lon="179"', 'lon="-179"', 'lon="-180"', 'lon="179"']);
});

describe("a day as a file", () => {
  const deliveries = [[30, 1], [500, 1], [], [20, 2]];
  const day = {
    instance: { stops: stops.map((stop, i) => ({ ...stop, delivery: deliveries[i], priority: i })), speed: 10 },
    route: {
      prefix: [2, 0],
      capacity: [100, 9],
      skipIfNeeded: true,
      breaks: [{ duration: 90, earliest: 70, latest: 80 }],
    },
  };
  const why = expect.stringMatching(/^stop 1 .*script.* does not fit: .*capacity\[0\] is 100$/);

  test("CSV ends each row with its load and break, and lists the stop left out last", async () => {
    const rows = parse(await fileOf("csv", day), { columns: true, bom: true });
    const last = ["load_1", "load_2", "break_start", "break_end", "skipped"];
    expect(Object.keys(rows[0]).slice(-5)).toEqual(last);
    expect(rows.map((row) => ["stop", "sequence", ...last].map((heading) => row[heading]))).toEqual([
      ["2", "1", "50", "3", "70", "160", ""],
      ["0", "2", "20", "2", "", "", ""],
      ["3", "3", "0", "0", "", "", ""],
      ["1", "", "", "", "", "", why],
    ]);
  });

  test("GeoJSON has the loads, the break and the stop left out", async () => {
    const [line, ...points] = JSON.parse(await fileOf("geojson", day)).features.map(({ properties }) => properties);
    expect(line.breaks).toEqual([{ afterVisits: 1, start: 70, end: 160 }]);
    expect(points.map(({ load, skipped }) => load ?? skipped)).toEqual([[50, 3], [20, 2], [0, 0], why]);
  });

  test("GPX, SVG and TSPLIB keep the stop left out off the route, and say so", async () => {
    const gpx = elementsOf(await fileOf("gpx", day));
    expect([gpx("rtept").length, gpx("wpt")[0].lat, gpx("desc")[0].text]).toEqual([4, `${stops[1].lat}`, why]);
    expect(elementsOf(await fileOf("svg", day))("title").map(({ text }) => text)).toContainEqual(why);
    expect(await fileOf("tsplib", day)).toContain("1 left out\nTYPE : TOUR\nDIMENSION : 3");
  });

  test("a stored job gives its stops back with their rules", async () => {
    const { id } = await endOf(rest, await rest.createJob(day));
    const { stops: stored } = await rest.call("GET", `/v1/jobs/${id}/stops`);
    expect(stored.map(({ delivery, priority }) => [delivery, priority])).toEqual(
      deliveries.map((load, i) => [load, i]),
    );
  });
});

test("a stored spreadsheet's own columns reach GetStops and the driver's sheets", async () => {
  const file = "Name,Lat,Lon,__proto__,Deliver by\nDepot,50,8,,\nAsh,50.1,8,=1+1,09:00";
  const job = await endOf(rest, await rest.call("POST", "/v1/jobs?speed=36km/h&startTime=08:00", file));
  const { stops, columns, clockTimes } = await rest.getStops(job.id);
  expect([Object.entries(stops[1].details), clockTimes]).toEqual([[["__proto__", "=1+1"]], true]);
  expect(columns.map(({ role }) => role)).toEqual(["id", "lat", "lon", "", "latest"]);

  const page = await rest.send("GET", `/v1/jobs/${job.id}/tour?format=html`);
  expect(page.headers.get("content-disposition")).toBe("inline; filename=tour.html");
  expect(page.headers.get("content-security-policy")).toMatch(/^default-src 'none'; style-src 'sha256-[^ ]+'$/);
  expect(await page.text()).toMatch(/>Ash<.*;=1\+1<.*>by 09:00<.*>08:19<.*>11.1</);
  const workbook = await rest.send("GET", `/v1/jobs/${job.id}/tour?format=xlsx`);
  expect(workbook.headers.get("content-type")).toMatch(/spreadsheetml.sheet$/);
  expect(partsOf(Buffer.from(await workbook.arrayBuffer()))["xl/sharedStrings.xml"].toString()).toContain("=1+1");
});
