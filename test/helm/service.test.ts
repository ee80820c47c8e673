import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { describe, expect, test } from "vitest";
import { parseKeys } from "../../src/access/keys.js";
import { endOf, readAll } from "../support/clients.js";
import { ROOT } from "../support/command.js";
import { endless } from "../support/instances.js";
import { hasHelm } from "../support/needs.js";
import { startService } from "../support/service.js";
import { podOf, render, renderMonitoring } from "./render.js";

/** Prometheus adds these itself. */
const TARGET_LABELS = ["namespace", "job"];

describe.runIf(hasHelm)("the chart", () => {
  test("generates a key, with which its probes and its own test pass on a real service", async () => {
    const of = render({});
    const keysIn = (secrets) => atob(secrets[0].data.keys);
    const keys = keysIn(of("Secret"));
    expect(keys).not.toBe(keysIn(render({})("Secret")));
    const { url } = await startService({ apiKeys: parseKeys(keys) });
    const [{ startupProbe, readinessProbe, livenessProbe }] = podOf(of("Deployment")[0]).containers;
    for (const { httpGet } of [startupProbe, readinessProbe, livenessProbe])
      expect((await fetch(url + httpGet.path)).status).toBe(200);
    const [program, ...flags] = of("Pod")[0].spec.containers[0].command;
    const runWith = (KEYS) =>
      promisify(execFile)(program, flags, { cwd: ROOT, env: { ...process.env, KEYS, SERVER: url } });
    expect((await runWith(`${keys}, other:key`)).stdout).toContain("SUCCEEDED");
    await expect(runWith("default:wrong")).rejects.toThrow("not one of this service's");
  });

  test("names only metrics and labels that the service has", async () => {
    const service = await startService();
    await endOf(service.rest, await service.rest.createJob(endless(5)));
    await readAll(service.grpc.solveStream(endless(5)));
    const lines = (await service.metrics()).split("\n");
    const uses = renderMonitoring().queries.flatMap((query) => [...query.matchAll(/(roundsman_\w+)(?:\{(.*?)\})?/g)]);
    expect(uses.length).toBeGreaterThan(15);
    for (const [, name, selector = ""] of uses) {
      const series = lines.find((line) => line.split(/[{ ]/)[0] === name);
      expect(series, name).toBeDefined();
      const labels = [...selector.matchAll(/(\w+)[=!]/g)].map(([, label]) => label);
      for (const label of labels) if (!TARGET_LABELS.includes(label)) expect(series).toContain(`${label}="`);
    }
  });
});
