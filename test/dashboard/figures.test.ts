import { expect, test } from "vitest";
import { curveOf, rangeFor } from "../../src/dashboard/chart/curves.js";
import { fitted, layOut, screenX, screenY, zoomed } from "../../src/dashboard/map/viewport.js";

test("at 60 degrees north, two degrees of longitude are as long as one of latitude, also over the date line", () => {
  const { width, height, points } = layOut([
    { lat: 59.5, lon: 179 },
    { lat: 60.5, lon: -179 },
  ]);
  expect(width / height).toBeCloseTo(1, 10);
  // The second stop is east and north: to the right, and higher on the screen.
  expect([points[2] > points[0], points[3] < points[1]]).toEqual([true, true]);
});

test("a zoom keeps the stop under the pointer in its place", () => {
  const layout = layOut([
    { x: 0, y: 0 },
    { x: 8, y: 3 },
  ]);
  const placeIn = (view) => [screenX(layout.points, 1, view), screenY(layout.points, 1, view)];
  const view = fitted(layout, 600, 400);
  expect(placeIn(zoomed(view, 4, placeIn(view)))).toEqual(placeIn(view).map((at) => expect.closeTo(at)));
});

test("a curve keeps the last tour of each effort and runs on to the job's own, and its range leaves out a poor start", () => {
  const points = [900, 150, 100].map((cost, i) => ({ cost, effort: { evaluations: Math.min(i + 1, 2) } }));
  const job = { objective: "COST", effort: { evaluations: 50 } };
  const curve = curveOf(job, points, "evaluations");
  expect(curve).toEqual({ efforts: [1, 2, 50], values: [900, 100, 100] });
  expect(curveOf(job, points, "distanceEvaluations").efforts).toEqual([]);
  const [least, most] = rangeFor([curve], 95, false);
  expect([least < 95, most > 100, most < 150, rangeFor([curve], 95, true)[1] > 900]).toEqual(Array(4).fill(true));
});
