import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { MustSplit } from "../../src/roads/engine.js";
import { Osrm } from "../../src/roads/osrm.js";
import { Valhalla } from "../../src/roads/valhalla.js";
import { startEngine } from "../support/engines.js";
import { range } from "../support/instances.js";
import { dataDir, hasData } from "../support/needs.js";

const exchangesOf = (kind) =>
  readFileSync(join(dataDir, `engines/${kind}.jsonl`), "utf8")
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));

/** Expects every field of a stand-in's reply in the real one, with the same type. */
function expectSameShape(made, real, place) {
  if (made === null || real === null) return;
  expect(typeof real, place).toBe(typeof made);
  if (Array.isArray(made)) {
    if (!/edges$/.test(place)) expect(real, place).toHaveLength(made.length);
    if (made.length > 0) expectSameShape(made[0], real[0], place);
  } else if (typeof made === "object") {
    for (const key in made) expectSameShape(made[key], real[key], `${place}.${key}`);
  }
}

describe.runIf(hasData)("beside the replies of real engines", () => {
  // The rest use services or options that the clients never do, or depend on a particular street.
  test.each([
    [
      "osrm",
      ({ request }) =>
        /^\/(table|route)\/v1/.test(request.path) &&
        !/radiuses|polyline6\(|skip_waypoints|steps|bad profile/.test(request.path),
      10,
    ],
    ["valhalla", ({ name, request }) => !request.body?.format && !name.includes("no path"), 15],
  ])("the stand-in for %s gives the same statuses, codes and shapes", async (kind, isUsed, leastCount) => {
    const { url } = await startEngine(kind);
    const exchanges = exchangesOf(kind).filter(isUsed);
    expect(exchanges.length).toBeGreaterThanOrEqual(leastCount);
    for (const { name, request, status, reply } of exchanges) {
      const response = await fetch(url + request.path, { method: request.method, body: JSON.stringify(request.body) });
      const made = await response.json();
      expect([response.status, made.code, made.error_code], name).toEqual([status, reply.code, reply.error_code]);
      if (status === 200) expectSameShape(made, reply, name);
    }
  });

  const session = { avoid: [], anchors: [], ask: (_, call) => call(new AbortController().signal) };
  const places = (count) => range(count).map((i) => ({ lat: 48.392082, lon: 15.645339 + i, snap: { lat: 0, lon: i } }));
  /** Answers each call with the next of the named replies, and then with the last again. */
  const replaying = (kind, names) => async () => {
    const wanted = names.length > 1 ? names.shift() : names[0];
    const { status, reply } = exchangesOf(kind).find(({ name }) => name.endsWith(wanted));
    return { isOk: status === 200, json: reply };
  };

  test("the OSRM client reads them", async () => {
    const osrm = (...names) => new Osrm({ get: replaying("osrm", names) });
    const tile = await osrm("tile, rows 0-1 by columns 2-3").table(places(2), places(2), session);
    expect(tile.distances).toEqual([
      [1232.5, 7275.1],
      [3239.7, 5267.9],
    ]);
    expect((await osrm("null cells").table(places(2), places(2), session)).durations[1][0]).toBeNull();
    const [, moved] = await osrm("is moved to the main network").snap(places(2), session);
    expect(moved).toEqual({ lat: 48.394152, lon: 15.628002, metres: 946.324238492 });
    const snaps = await osrm("point at sea, with radiuses", "is snapped").snap(places(3), session);
    expect(snaps.map(Boolean)).toEqual([true, false, true]);
    const way = await osrm("agreeing with the table").route(places(4), session);
    expect([way.line[0], Math.round(way.metres)]).toEqual([[43.749561, 7.413326], 12_917]);
    expect(await osrm("route from that stop").route(places(2), session)).toBeUndefined();
    await expect(osrm("101 places").table(places(2), places(2), session)).rejects.toEqual(new MustSplit("tooBig"));
  });

  test("the Valhalla client reads them", async () => {
    const valhalla = (...names) => new Valhalla({ send: replaying("valhalla", names) }, { name: "auto", options: {} });
    const [snap] = await valhalla("two pairs of edges").snap(places(1), session);
    expect([snap.lat, Math.round(snap.metres)]).toEqual([48.395135, 701]);
    expect((await valhalla("names the point at sea").snap(places(2), session))[1]).toBeUndefined();
    const mended = await valhalla("though a route exists", "for that null cell").table(places(3), places(3), session);
    expect([mended.durations[2], mended.distances[0]]).toEqual([
      [581.99, 581.99, 0],
      [0, 2008, 6760],
    ]);
    const verbose = await valhalla("null cells, verbose", "no path").table(places(1), places(2).slice(1), session);
    expect(verbose.durations).toEqual([[null]]);
    const { line } = await valhalla("route with shapes").route(places(3), session);
    expect(line.filter((point, i) => String(point) === String(line[i + 1]))).toEqual([]);
    await expect(valhalla("21 places").route(places(2), session)).rejects.toEqual(new MustSplit("tooBig"));
    await expect(valhalla("lat and lon swapped").table(places(2), places(2), session)).rejects.toThrow("farther apart");
  });
});
