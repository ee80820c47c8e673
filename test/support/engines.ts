import { once } from "node:events";
import { createServer } from "node:http";
import { text } from "node:stream/consumers";
import codec from "@googlemaps/polyline-codec";
import { parseProfiles } from "../../src/roads/entries.js";
import { Random } from "../../src/solver/core/random.js";
import { cleanUpLater } from "./clean-up.js";
import { range } from "./instances.js";

// Stand-ins for OSRM and Valhalla, with their limits and errors. test/roads/recorded.test.ts holds them to real replies.
// Their world is a box of land with a road every 0.0001 degrees. Its far north is an island that no road leaves.

const clamp = (value, least, most) => Math.min(Math.max(value, least), most);
const round = (value, decimals) => Number(value.toFixed(decimals));
const metresBetween = (one, other) => 111_195 * Math.hypot(one.lat - other.lat, 0.7 * (one.lon - other.lon));

export function snapOf({ lat, lon }) {
  const onRoad = { lat: round(clamp(lat, 43.72, 48.5), 4), lon: round(clamp(lon, 7.4, 15.7), 4) };
  return { ...onRoad, metres: metresBetween(onRoad, { lat, lon }) };
}

/** Whole metres and seconds, or undefined. Driving north is slower than driving south. */
export function legOf(fromPlace, toPlace) {
  const [from, to] = [snapOf(fromPlace), snapOf(toPlace)];
  if (from.lat > 48.45 !== to.lat > 48.45) return undefined;
  const metres = Math.round(1e5 * (Math.abs(from.lat - to.lat) + Math.abs(from.lon - to.lon)));
  return { metres, seconds: Math.round(metres / (to.lat > from.lat ? 8 : 12)) };
}

export function townStops(count, seed = 1) {
  const random = new Random(seed);
  const near = (degrees) => round(degrees + 0.05 * random.fraction(), 6);
  return range(count).map((i) => ({ id: `s${i}`, lat: near(48.3), lon: near(15.5) }));
}

/** Each leg goes north or south first, and then east or west. */
function driveThrough(places) {
  const legs = places.slice(1).map((to, i) => {
    const [a, b] = [snapOf(places[i]), snapOf(to)];
    return (
      legOf(a, b) && {
        ...legOf(a, b),
        line: [
          [a.lat, a.lon],
          [b.lat, a.lon],
          [b.lat, b.lon],
        ],
      }
    );
  });
  const sum = (name) => legs.reduce((total, leg) => total + leg[name], 0);
  return legs.includes(undefined) ? undefined : { legs, seconds: sum("seconds"), metres: sum("metres") };
}

const rowsOf = (sources, targets, cell) => sources.map((from) => targets.map((to) => cell(legOf(from, to)) ?? null));

const figuresOf = ({ seconds, metres }) => ({ weight: seconds, duration: seconds, distance: metres });

const OSRM_OPTIONS =
  /^(sources|destinations|annotations|generate_hints|overview|geometries|continue_straight|approaches|bearings|exclude|steps|snapping)=/;

function osrm({ url }, { side = 100, routePlaces = 500 }) {
  const refuse = (code, message = "") => [400, { message, code }];
  const [, service, list, query] = /\/(table|route)\/v1\/\w+\/([^?]+)(?:\?(.*))?$/.exec(decodeURIComponent(url)) ?? [];
  if (list === undefined) return refuse("InvalidUrl", `URL string malformed: ${url}`);
  const [, encoded] = /^polyline\((.*)\)/.exec(decodeURIComponent(url.split("/").at(-1).split("?")[0])) ?? [];
  if (encoded) return codec.decode(encoded).length > routePlaces ? refuse("TooBig") : refuse("NotImplemented");
  const pairs = list.split(";");
  const isWellFormed = pairs.every((pair) => /^-?[\d.]+,-?[\d.]+$/.test(pair));
  if (!isWellFormed || query?.split("&").some((option) => !OSRM_OPTIONS.test(option))) return refuse("InvalidQuery");
  const options = new URLSearchParams(query);
  const places = pairs.map((pair) => ({ lon: Number(pair.split(",")[0]), lat: Number(pair.split(",")[1]) }));
  const pick = (name) =>
    options
      .get(name)
      ?.split(";")
      .map((index) => places[index]) ?? places;
  const [sources, targets] = [pick("sources"), pick("destinations")];
  const isWrongLength = (name) => options.has(name) && options.get(name).split(";").length !== places.length;
  if (places.length < 2 || [...places, ...sources, ...targets].some((place) => !(Math.abs(place?.lat) <= 90)))
    return refuse("InvalidOptions");
  if (["approaches", "bearings"].some(isWrongLength)) return refuse("InvalidOptions");
  if (options.get("exclude")?.includes(","))
    return refuse("InvalidValue", "Exclude flag combination is not supported.");
  const waypoint = (place) => ({
    hint: service === "route" && options.get("generate_hints") !== "false" ? "AA" : undefined,
    distance: snapOf(place).metres,
    name: "",
    location: [snapOf(place).lon, snapOf(place).lat],
  });
  if (service === "table") {
    if (sources.length * targets.length > side ** 2) return refuse("TooBig", "Too many table coordinates");
    const distances = options.get("annotations")?.includes("distance")
      ? rowsOf(sources, targets, (leg) => leg?.metres)
      : undefined;
    const durations = rowsOf(sources, targets, (leg) => leg?.seconds);
    return [
      200,
      { code: "Ok", durations, distances, sources: sources.map(waypoint), destinations: targets.map(waypoint) },
    ];
  }
  if (places.length > routePlaces) return refuse("TooBig");
  const way = driveThrough(places);
  if (way === undefined) return refuse("NoRoute", "Impossible route between points");
  const geometry =
    options.get("overview") === "false"
      ? undefined
      : codec.encode(
          way.legs.flatMap(({ line }) => line),
          options.get("geometries") === "polyline6" ? 6 : 5,
        );
  return [
    200,
    {
      code: "Ok",
      routes: [
        {
          geometry,
          legs: way.legs.map((leg) => ({ steps: [], summary: "", ...figuresOf(leg) })),
          weight_name: "routability",
          ...figuresOf(way),
        },
      ],
      waypoints: places.map(waypoint),
    },
  ];
}

function valhalla({ url, body }, { side = 50, routePlaces = 20, version = "3.9.2" }) {
  const refuse = (error_code) => [400, { error_code, error: "", status_code: 400, status: "Bad Request" }];
  const action = url.split("?")[0].split("/").at(-1);
  if (action === "status") return [200, { version }];
  const { costing, costing_options, locations, sources, targets, verbose = true } = body;
  if (costing === undefined) return refuse(124);
  if (!["auto", "truck", "bicycle"].includes(costing)) return refuse(125);
  const isInRange = (place) => snapOf(place).metres <= (place.search_cutoff ?? 35_000);
  const edgesOf = (place) =>
    isInRange(place) ? [{ correlated_lat: snapOf(place).lat, correlated_lon: snapOf(place).lon }] : [];
  if (action === "locate") return [200, locations.map((place) => ({ edges: edgesOf(place) }))];
  if (action === "route") {
    if (locations.length > routePlaces) return refuse(150);
    if (!locations.every(isInRange)) return refuse(171);
    const way = driveThrough(locations);
    if (way === undefined) return refuse(442);
    const legs = way.legs.map(({ line }) => ({ shape: codec.encode(line, 6) }));
    return [200, { trip: { legs, summary: { time: way.seconds, length: way.metres / 1000 } } }];
  }
  if (!sources || !targets) return refuse(112);
  if (sources.some(({ lat }) => Math.abs(lat) > 90)) return refuse(131);
  if (sources.length * targets.length > side ** 2) return refuse(150);
  if (sources.some((from) => targets.some((to) => metresBetween(from, to) > 400_000))) return refuse(154);
  const durations = rowsOf(sources, targets, (leg) => leg?.seconds);
  if (![...sources, ...targets].every(isInRange) || durations.flat().includes(null)) return refuse(170);
  const distances = rowsOf(sources, targets, (leg) => leg.metres / 1000);
  const cells = durations.map((row, i) => row.map((time, j) => ({ time, distance: distances[i][j] })));
  const warnings = Object.keys(costing_options?.[costing] ?? {}).some((name) => name.startsWith("exclude_"))
    ? [{ code: 208 }]
    : undefined;
  return [200, { sources_to_targets: verbose ? cells : { durations, distances }, warnings }];
}

/**
 * Starts a stand-in. Its `meddle(call, response)` may change `call.reply`, and returns true if it has answered the call
 * itself or wants it left unanswered.
 */
export async function startEngine(kind, limits = {}) {
  const engine = { calls: [], open: 0, meddle: (_call, _response) => false };
  const server = createServer(async (request, response) => {
    engine.open++;
    response.once("close", () => engine.open--);
    const { url, headers } = request;
    const call = { url, headers, body: JSON.parse((await text(request)) || "{}") };
    [call.status, call.reply] = { osrm, valhalla }[kind](call, limits);
    call.isTable = /annotations|sources_to_targets/.test(url);
    call.isRoute = url.includes("/route");
    engine.calls.push(call);
    if ((await engine.meddle(call, response)) !== true) response.writeHead(call.status).end(JSON.stringify(call.reply));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const stop = () => server.close().closeAllConnections();
  cleanUpLater(stop);
  const url = `http://127.0.0.1:${server.address().port}`;
  return Object.assign(engine, { url, stop, roads: parseProfiles(`car=${kind}:${url}`) });
}

/** The sums of a round trip in the stand-ins' world. */
export function sumsOf(stops, order) {
  const legs = order.map((stop, i) => legOf(stops[stop], stops[order[(i + 1) % order.length]]));
  const sum = (name) => legs.reduce((total, leg) => total + leg[name], 0);
  return { drivingTime: sum("seconds"), distance: sum("metres") };
}
