import { expect, test } from "vitest";
import { extendTrace, LONGEST_TRACE } from "../../src/jobs/trace.js";
import { range } from "../support/instances.js";

test("a long trace is thinned evenly over log time, and keeps its ends", () => {
  const points = range(20_000).map((i) => ({ cost: -i, feasible: true, effort: { elapsedMs: 10 ** (i / 5000) } }));
  let trace = [];
  for (let i = 0; i < points.length; i += 100) trace = extendTrace(trace, points.slice(i, i + 100));
  expect(trace.length).toBeLessThanOrEqual(LONGEST_TRACE);
  expect([trace[0], trace.at(-1)]).toEqual([points[0], points.at(-1)]);
  for (const decade of range(4)) {
    expect(trace.filter(({ effort }) => Math.floor(Math.log10(effort.elapsedMs)) === decade).length).toBeGreaterThan(
      50,
    );
  }
});
