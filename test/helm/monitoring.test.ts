import { execFileSync } from "node:child_process";
import { copyFileSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { newFolder } from "../support/clean-up.js";
import { ROOT } from "../support/command.js";
import { hasHelm, hasPromtool } from "../support/needs.js";
import { renderMonitoring } from "./render.js";

const CASES = join(ROOT, "test/helm/alert-cases.yaml");

function promtool(flags, rules) {
  const cwd = newFolder();
  writeFileSync(join(cwd, "rules.yaml"), JSON.stringify(rules));
  copyFileSync(CASES, join(cwd, "cases.yaml"));
  return execFileSync("promtool", flags, { cwd, encoding: "utf8" });
}

describe.runIf(hasHelm)("the chart's monitoring", () => {
  test.runIf(hasPromtool)("has alerts that fire when they should, and not before", () => {
    const { rules } = renderMonitoring();
    for (const { alert } of rules.groups[0].rules) expect(readFileSync(CASES, "utf8")).toContain(alert);
    expect(promtool(["test", "rules", "cases.yaml"], rules)).toContain("SUCCESS");
  });

  test.runIf(hasPromtool)("has queries that Prometheus can read", () => {
    const rules = renderMonitoring().queries.map((query, i) => ({
      record: `q${i}`,
      expr: query.replaceAll("$__rate_interval", "1m"),
    }));
    expect(promtool(["check", "rules", "rules.yaml"], { groups: [{ name: "all", rules }] })).toContain("SUCCESS");
  });
});
