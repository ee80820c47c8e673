import { execFile } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { expect, test } from "vitest";
import { cleanUpLater } from "../support/clean-up.js";
import { endOf, grpcClient, restClient } from "../support/clients.js";
import { ROOT } from "../support/command.js";
import { expectHonestTour, randomStops } from "../support/instances.js";
import { standInImages } from "./stand-ins.js";

const run = (program, words, env = {}) =>
  promisify(execFile)(program, words, { cwd: ROOT, env: { ...process.env, ...env } });

test("the compose file runs a job across its replicas and one on a map, and its Prometheus sees it", async () => {
  const env = { ...standInImages(), ROUNDSMAN_IMAGE: "maps", ROUNDSMAN_ROADS: "/maps/town.osm.pbf" };
  const compose = (...words) =>
    run("docker-compose", ["-p", "roundsman-test", "-f", "examples/cluster/compose.yaml", ...words], env);
  cleanUpLater(() => compose("down", "--volumes", "--timeout", "1"));
  await compose("up", "--build", "--wait");

  const first = restClient("http://127.0.0.1:8080", "demo");
  const second = grpcClient("127.0.0.1:50052", "demo");
  cleanUpLater(() => second.raw.close());
  const instance = { stops: randomStops(50) };
  expectHonestTour(instance, (await endOf(second, await first.createJob({ instance }))).tour);
  const onRoads = await first.call(
    "POST",
    "/v1/solve?roads&geometry",
    readFileSync(join(ROOT, "examples/town/stops.csv")),
  );
  expect([onRoads.state, onRoads.tour.polyline !== ""]).toEqual(["SUCCEEDED", true]);

  const query = new URLSearchParams({ query: 'roundsman_jobs{state="SUCCEEDED"}' });
  const counts = async () => {
    const { data } = await (await fetch(`http://127.0.0.1:9090/api/v1/query?${query}`)).json();
    return data.result.map(({ value }) => value[1]);
  };
  await expect.poll(counts).toEqual(["1", "1"]);
});
