import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { endOf } from "../support/clients.js";
import { startService, TRANSPORTS } from "../support/service.js";

const service = await startService();
const read = (path) => readFileSync(new URL(`../../${path}`, import.meta.url), "utf8");

/** Each curl command in docs/instances.md, with the comment lines below it, which show the start of its reply. */
const requests = [
  ...read("docs/instances.md").matchAll(/^curl --data-binary @(\S+) '?localhost:8080([^'\s]+)'?\n((?:# .*\n)+)/gm),
];

test("the manual's delivery day has a morning, a file for the driver, and a midday", () => {
  expect(requests.map(([, file]) => file.split("/").at(-1))).toEqual(["stops.csv", "stops.csv", "midday.json"]);
});

test.each(requests.map((match) => match.slice(1)))(
  "%s to %s is answered as the manual says",
  async (file, path, comments) => {
    const reply = await (await service.rest.send("POST", path, read(file))).text();
    const shown = comments.replace(/^# /gm, "");
    if (path.includes("format=csv")) {
      const pattern = RegExp(`^${shown.replace(/[.]/g, "\\.").replaceAll("…", ".*")}`);
      expect(reply).toMatch(pattern);
    } else {
      const rounded = JSON.parse(reply, (_, value) => (typeof value === "number" ? Math.round(value) : value));
      expect(rounded).toMatchObject(JSON.parse(shown.replaceAll(", …", "")));
    }
  },
);

describe.each(TRANSPORTS)("over %s", (transport) => {
  const client = service[transport];
  const midday = JSON.parse(read("examples/delivery-day/midday.json"));

  test("a stored job for the earliest finish has its schedule, bound and trace in times", async () => {
    const request = { ...midday, route: { ...midday.route, objective: "FINISH_TIME" } };
    const { id, tour, objective, lowerBound, gap } = await endOf(client, await client.createJob(request));
    expect([objective, lowerBound, gap]).toEqual(["FINISH_TIME", tour.finishTime, 0]);
    expect([tour.visits.length, tour.visits[0].departure, tour.visits.at(-1).departure]).toEqual([
      6,
      43_200,
      tour.finishTime,
    ]);
    expect((await client.getTrace(id)).points.at(-1)).toMatchObject({ finishTime: tour.finishTime, feasible: true });
  });

  test("a van that is too late for one stop gets no success, and Evaluate agrees", async () => {
    const request = { ...midday, route: { ...midday.route, prefix: [0], startTime: 50_500 } };
    const { state, tour } = await client.solve(request);
    expect([state, tour.feasible]).toEqual(["NO_FEASIBLE_TOUR", false]);
    expect(tour.violations).toContainEqual(
      expect.objectContaining({ kind: "LATE", stop: 2, message: expect.stringContaining('"Pharmacy"') }),
    );
    const evaluation = await client.evaluate({ ...request, initialOrder: tour.order });
    expect(evaluation.tour).toEqual({ ...tour, foundAt: undefined });
  });
});
