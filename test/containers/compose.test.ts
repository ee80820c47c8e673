import { execFile, execFileSync } from "node:child_process";
import { cpSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { expect, test } from "vitest";
import { cleanUpLater, newFolder } from "../support/clean-up.js";
import { endOf, grpcClient, restClient } from "../support/clients.js";
import { ROOT } from "../support/command.js";
import { expectHonestTour, randomStops } from "../support/instances.js";

const run = (program, words, env = {}) =>
  promisify(execFile)(program, words, { cwd: ROOT, env: { ...process.env, ...env } });

/** Where no image can be pulled, as NODE_IMAGE tells, this machine's own Prometheus stands in for the published one. */
async function prometheusImage() {
  const { NODE_IMAGE } = process.env;
  if (!NODE_IMAGE) return {};
  const folder = newFolder();
  const program = execFileSync("sh", ["-c", "command -v prometheus"], { encoding: "utf8" }).trim();
  mkdirSync(join(folder, "bin"));
  cpSync(program, join(folder, "bin/prometheus"));
  const start = 'CMD ["prometheus", "--config.file=/etc/prometheus/prometheus.yml"]';
  writeFileSync(join(folder, "Dockerfile"), `FROM ${NODE_IMAGE}\nCOPY bin /usr/local/bin\n${start}\n`);
  await run("docker", ["build", "--quiet", "--tag", "roundsman-test/prometheus", folder]);
  return { PROMETHEUS_IMAGE: "roundsman-test/prometheus" };
}

test("the compose file runs a job across its replicas and one on a map, and its Prometheus sees it", async () => {
  const env = { ...(await prometheusImage()), ROUNDSMAN_IMAGE: "maps", ROUNDSMAN_ROADS: "/maps/town.osm.pbf" };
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
