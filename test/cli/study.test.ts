import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "csv-parse/sync";
import { expect, test } from "vitest";
import { roundsman } from "../support/command.js";
import { solveHere } from "../support/in-thread.js";
import { randomStops, tsplibOf } from "../support/instances.js";
import { newFolder, startService } from "../support/service.js";

const service = await startService({ workers: 2 });
const inputs = newFolder();
const save = (name, content) => {
  writeFileSync(join(inputs, name), content);
  return join(inputs, name);
};
const HOSTILE = "=1+1 <img src=x onerror=alert(1)>";
const small = tsplibOf(randomStops(12));
const files = [
  save("small.tsp", small),
  save(`${HOSTILE}.json`, JSON.stringify({ instance: { stops: randomStops(70) } })),
];
const optima = save("optima.csv", `name,best\nsmall,${solveHere(small).cost}\n`);

const experiment = (out, flags, options = {}) =>
  roundsman(["experiment", ...files, "--out", out, ...flags.split(" ")], options);
const runFiles = (out) =>
  existsSync(join(out, "runs")) ? readdirSync(join(out, "runs")).filter((name) => name.endsWith(".json")) : [];
const tableOf = (out, name) => parse(readFileSync(join(out, "report", name)), { columns: true, bom: true });

test("an experiment on an embedded service becomes a page and tables, in which a name stays text", async () => {
  const out = newFolder();
  const ran = await experiment(
    out,
    `--setups LK EA(4+8) auto --runs 2 --evaluations 600 --workers 1 --optima ${optima}`,
  ).ended;
  expect(ran).toEqual({
    code: 0,
    stdout: expect.stringContaining("12 of 12 runs"),
    stderr: expect.stringContaining(`no cost for ${HOSTILE}`),
  });
  const reported = await roundsman(["report", out]).ended;
  expect(reported).toEqual({ code: 0, stdout: expect.stringContaining(" and EA(4+8).\n"), stderr: "" });

  const runs = tableOf(out, "runs.csv");
  expect(runs.find(({ setup }) => setup === "LK")).toMatchObject({
    instance: "small",
    stopReason: "TARGET_REACHED",
    error: "0",
  });
  expect(runs.at(-1)).toMatchObject({ instance: `'${HOSTILE}`, stopReason: "EVALUATION_LIMIT", FE: "600" });
  expect(tableOf(out, "ranking.csv").at(-1)).toMatchObject({ place: "3", setup: "EA(4+8)" });

  const page = readFileSync(join(out, "report", "index.html"), "utf8");
  expect(page).toContain("=1+1 &lt;img");
  expect(page).not.toMatch(/<img|<script|<link|href="[^#]|NaN|undefined/);
  const plots = page.match(/<svg.*?<\/svg>/gs);
  // Each of four measures has four ECDFs (one for each goal), the ERT, and progress at two sizes of instance.
  expect(plots).toHaveLength(4 * (4 + 1 + 2));
  for (const plot of plots)
    expect([plot.match(/role-axis-title/g).length, /role-legend-label.*>LK</s.test(plot)]).toEqual([2, true]);
});

test.each(["SIGINT", "SIGKILL"])(
  "after %s, an experiment on a server carries on and repeats no run",
  async (signal) => {
    const out = newFolder();
    const flags = `--server ${service.url} --setups MNS tabu --time-ms 50 --runs`;
    const onTerminal = { nodeFlags: ["--import", "data:text/javascript,process.stderr.isTTY=true"] };
    const first = experiment(out, `${flags} 1000`, onTerminal);
    await expect.poll(() => first.output.stderr).toMatch(/[4-9] of 4000 runs.*about .* left/);
    first.child.kill(signal);
    const { code, stdout } = await first.ended;
    if (signal === "SIGINT") {
      expect([code, stdout]).toEqual([130, expect.stringContaining("the same command carries on")]);
      expect((await service.rest.listJobs()).jobs).toEqual([]);
    }
    const savedAt = (name) => statSync(join(out, "runs", name)).mtimeMs;
    const kept = runFiles(out).map((name) => [name, savedAt(name)]);
    const rounds = Math.ceil(kept.length / 4) + 2;

    expect((await experiment(out, `${flags} ${rounds}`).ended).code).toBe(0);
    expect(runFiles(out)).toHaveLength(4 * rounds);
    expect(kept.map(([name]) => [name, savedAt(name)])).toEqual(kept);
    expect((await service.rest.listJobs()).jobs).toEqual([]);
    expect((await roundsman(["report", out]).ended).stdout).toContain(
      `unfinished: this covers ${4 * rounds} of 4000 runs`,
    );
  },
);

test("a folder keeps to one budget, and to one instance under each name", async () => {
  const out = newFolder();
  const flags = `--server ${service.url} --setups savings --runs 1 --evaluations`;
  expect((await experiment(out, `${flags} 5`).ended).code).toBe(0);
  expect((await experiment(out, `${flags} 6`).ended).stderr).toContain('has the budget {"evaluations":5}');
  const other = join(newFolder(), "small.tsp");
  writeFileSync(other, tsplibOf(randomStops(13)));
  const { stderr } = await roundsman(["experiment", other, "--out", out, ...`${flags} 5`.split(" ")]).ended;
  expect(stderr).toContain("has another instance named small");
});

test.each([
  ["experiment examples/villages.tsp", "give each run a budget"],
  ["experiment examples/villages.tsp --time-ms 5 --setups simplex", 'no algorithm "simplex"'],
  ["experiment examples/drive-times.json --time-ms 5", "drive-times: LK needs a symmetric instance"],
  ["experiment test/cases/files/cut-short.tsp --time-ms 5", "cut-short.tsp: line"],
  ["report examples", "examples holds no experiment"],
])("%s is refused before anything is written", async (command, words) => {
  const out = newFolder();
  const { code, stderr } = await roundsman([...command.split(" "), "--out", out]).ended;
  expect([code, stderr, readdirSync(out)]).toEqual([1, expect.stringContaining(words), []]);
});
