import { expect, test } from "vitest";
import { faultOf, problemIn } from "../../support/in-thread.js";

const feature = (type, coordinates, properties = null, rest = {}) => ({
  type: "Feature",
  geometry: { type, coordinates },
  properties,
  ...rest,
});
const collection = (...features) => ({ type: "FeatureCollection", features });

test("points are stops, with longitude first, and their properties are read as columns are", () => {
  const file = collection(
    feature("Point", [15.6, 48.4, 200], { Name: "Depot", colour: "red" }),
    feature("LineString", [
      [0, 0],
      [1, 1],
    ]),
    feature(
      "MultiPoint",
      [
        [15.5, 48.3],
        [15.7, 48.5],
      ],
      { Name: "Twins", service_min: 2, window_end: "09:00" },
    ),
  );
  const { ids, places, timing, warnings } = problemIn(file, "speed=10&startTime=08:00");
  expect(ids).toEqual(["Depot", "Twins", "Twins"]);
  expect([...places.coordinates]).toEqual([48.4, 15.6, 0, 48.3, 15.5, 0, 48.5, 15.7, 0]);
  expect([[...timing.services], [...timing.windows.closes].map(Math.round)]).toEqual([
    [0, 120, 120],
    [32_400, 32_400],
  ]);
  expect(warnings.join()).toMatch(/lines are unused.*properties are unused: "colour"/);
});

test("a feature's own id names its stop, and a bare geometry is read too", () => {
  expect(problemIn(feature("Point", [1, 2], null, { id: 17 })).ids).toEqual(["17"]);
  expect(
    problemIn({
      type: "multipoint",
      coordinates: [
        [1, 2],
        [3, 4],
      ],
    }).size,
  ).toBe(2);
});

const point = feature("Point", [1, 2]);

test.each([
  [collection(point, { type: "Feature", geometry: null }), /features\[1\] has no geometry/],
  [collection(point, feature("Polygon", [])), /features\[1\] has the type "Polygon"/],
  [collection(point, feature("Point", [1])), /features\[1\] needs two numbers/],
  [collection(point, feature("Point", [48, 150])), /features\[1\] has lat 150.*swapped/],
  [collection(feature("Point", [1, 2], { service: "soon" })), /features\[0\]: the property "service" has "soon"/],
  [{ ...collection(point), crs: { properties: { name: "EPSG:3857" } } }, /"EPSG:3857"; export it as WGS 84/],
  [collection(), /no Point/],
])("refusal %#", (file, message) => {
  expect(faultOf(() => problemIn(file)).message).toMatch(message);
});
