import { expect, test } from "vitest";
import { problemIn } from "../../support/in-thread.js";

const TOWN = "id,lat,lon\nA,50.1,8.6\nB,50.16,8.62\nC,50.18,8.72\nD,50.11,8.78";
const geo = (...nodes) =>
  `DIMENSION: ${nodes.length}\nEDGE_WEIGHT_TYPE: GEO\nNODE_COORD_SECTION\n${nodes.map((node, at) => `${at + 1} ${node}`).join("\n")}`;
const timed = (startTime) => ({
  instance: { speed: 1, stops: [{ x: 0, y: 0, windows: [{ earliest: 1_800_000_000, latest: 1_800_003_600 }] }] },
  route: { startTime },
});

test.each([
  ["degrees under x and y", TOWN.replace("lat,lon", "y,x"), "", /x and y look like degrees/],
  ["degrees about Greenwich", "x,y\n-0.127,51.507\n0.054,51.471", "", /x and y look like degrees/],
  ["decimal degrees under GEO", geo("47.62 8.95", "47.1234 9.05"), "", /47.62 look like decimal degrees/],
  ["a stop at 0,0", `${TOWN}\nE,0,0`, "", /^stop 4 \("E"\) is at latitude 0/],
  ["one row swapped", `${TOWN}\nE,8.7,50.05`, "", /^stop 4 \("E"\) .* lat and lon swapped/],
  ["a speed meant in km/h", TOWN, "speed=36", /130 km\/h; .* speed=36km\/h/],
  ["times since 1970 with no start", timed(0), "", /since 1970.* startTime/],
  [
    "windows in minutes beside a clock",
    "x,y,from,to\n0,0,480,540",
    "speed=1&startTime=07:00",
    /all windows close before the start/,
  ],
])("%s gets a warning", (_, body, query, warning) => {
  expect(problemIn(body, query).warnings).toEqual([expect.stringMatching(warning)]);
});

test.each([
  ["points in a unit square", "x,y\n0.127,0.507\n0.954,0.171", ""],
  ["points with whole numbers", "x,y\n40,50\n45,68\n42,66", ""],
  ["minutes under GEO", geo("47.59 8.05", "-47.10 9.30"), ""],
  ["a stop that is just far away", `${TOWN}\nE,48.2,16.4`, ""],
  ["a tour of the world", "lat,lon\n51.5,-0.1\n-33.9,151.2\n35.7,139.7\n-0.2,-78.5\n8.9,38.7\n38.7,-9.1", ""],
  ["a fast speed with its unit", TOWN, "speed=130km/h"],
  ["times since 1970 with a start", timed(1_799_990_000), ""],
])("%s gets none", (_, body, query) => {
  expect(problemIn(body, query).warnings).toEqual([]);
});
