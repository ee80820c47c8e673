import { execFileSync } from "node:child_process";
import { copyFileSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { endOf, readAll } from "../support/clients.js";
import { ROOT } from "../support/command.js";
import { endless } from "../support/instances.js";
import { hasHelm, hasPromtool } from "../support/needs.js";
import { newFolder, startService } from "../support/service.js";
import { MODES, render } from "./render.js";

const CASES = join(ROOT, "test/helm/alert-cases.yaml");
/** Prometheus adds these itself. */
const TARGET_LABELS = ["namespace", "job"];

function rendered() {
  const of = render(MODES.everything);
  const rules = of("PrometheusRule")[0].spec;
  const { panels } = JSON.parse(of("ConfigMap")[0].data["roundsman.json"]);
  const queries = [
    ...[...rules.groups[0].rules, ...panels.flatMap(({ targets }) => targets)].map(({ expr }) => expr),
    of("ScaledObject")[0].spec.triggers[0].metadata.query,
  ];
  return { rules, queries };
}

function promtool(flags, rules) {
  const cwd = newFolder();
  writeFileSync(join(cwd, "rules.yaml"), JSON.stringify(rules));
  copyFileSync(CASES, join(cwd, "cases.yaml"));
  return execFileSync("promtool", flags, { cwd, encoding: "utf8" });
}

describe.runIf(hasHelm)("the chart's monitoring", () => {
  test("names only metrics and labels that the service has", async () => {
    const service = await startService();
    await endOf(service.rest, await service.rest.createJob(endless(5)));
    await readAll(service.grpc.solveStream(endless(5)));
    const lines = (await service.metrics()).split("\n");
    const uses = rendered().queries.flatMap((query) => [...query.matchAll(/(roundsman_\w+)(?:\{(.*?)\})?/g)]);
    expect(uses.length).toBeGreaterThan(15);
    for (const [, name, selector = ""] of uses) {
      const series = lines.find((line) => line.split(/[{ ]/)[0] === name);
      expect(series, name).toBeDefined();
      const labels = [...selector.matchAll(/(\w+)[=!]/g)].map(([, label]) => label);
      for (const label of labels) if (!TARGET_LABELS.includes(label)) expect(series).toContain(`${label}="`);
    }
  });

  test.runIf(hasPromtool)("has alerts that fire when they should, and not before", () => {
    const { rules } = rendered();
    for (const { alert } of rules.groups[0].rules) expect(readFileSync(CASES, "utf8")).toContain(alert);
    expect(promtool(["test", "rules", "cases.yaml"], rules)).toContain("SUCCESS");
  });

  test.runIf(hasPromtool)("has queries that Prometheus can read", () => {
    const rules = rendered().queries.map((query, i) => ({
      record: `q${i}`,
      expr: query.replaceAll("$__rate_interval", "1m"),
    }));
    expect(promtool(["check", "rules", "rules.yaml"], { groups: [{ name: "all", rules }] })).toContain("SUCCESS");
  });
});
