import { execFile } from "node:child_process";
import { copyFileSync, existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { freePort, Restartable } from "../../bench/processes.js";
import { ROOT } from "../support/command.js";
import { expectSheetOfWorkbook, expectWholePages } from "../support/installed.js";
import { newFolder } from "../support/service.js";

/** This Node.js, and those that ROUNDSMAN_TEST_NODES lists, separated as in PATH. */
const NODES = [process.execPath, ...(process.env.ROUNDSMAN_TEST_NODES?.split(delimiter) ?? [])];

/** Stands for what an earlier build made of a source that has since moved. */
const STALE_FILE = "dist/moved-away.js";

const run = async (cwd, program, ...flags) => (await promisify(execFile)(program, flags, { cwd })).stdout;

const SOURCES = {
  async "npm pack"() {
    const folder = newFolder();
    mkdirSync(join(ROOT, "dist"), { recursive: true });
    writeFileSync(join(ROOT, STALE_FILE), "");
    return join(
      folder,
      (await run(ROOT, "npm", "pack", "--silent", "--pack-destination", folder)).trim().split("\n").at(-1),
    );
  },
  /** Installs the last commit, without the changes in the working tree. */
  "a git URL": () => `git+${pathToFileURL(ROOT)}`,
};

describe.each(Object.keys(SOURCES))("the package, installed in an empty folder from %s,", (source) => {
  const folder = newFolder();
  const installed = (path) => join(folder, "node_modules", path);
  const compile = (...flags) =>
    run(folder, join(ROOT, "node_modules/.bin/tsc"), "--strict", "--module", "nodenext", ...flags);

  beforeAll(async () => {
    writeFileSync(join(folder, "package.json"), '{"type": "module"}');
    await run(folder, "npm", "install", "--no-audit", "--prefer-offline", await SOURCES[source]());
  });

  test("has its proto, and types that stand by themselves and catch a mistake", async () => {
    expect(existsSync(installed("roundsman/proto/roundsman/v1/solver.proto"))).toBe(true);
    const solving = (limits) => `import { solve } from "roundsman"; await solve({ instance: {}, limits: ${limits} });`;
    writeFileSync(join(folder, "right.ts"), solving("{ timeMs: 1 }"));
    writeFileSync(join(folder, "wrong.ts"), solving("{ timeMS: 1 }"));
    expect(await compile("--noEmit", "right.ts")).toBe("");
    await expect(compile("--noEmit", "wrong.ts")).rejects.toMatchObject({ stdout: expect.stringContaining("timeMS") });
  });

  test("says what to install for a map file, since the embedded engine does not come with it", async () => {
    const town = (file) => installed(`roundsman/examples/town/${file}`);
    const solving = run(
      folder,
      installed(".bin/roundsman"),
      "solve",
      town("stops.csv"),
      "--roads",
      town("town.osm.pbf"),
    );
    await expect(solving).rejects.toMatchObject({
      stderr: expect.stringContaining("npm install @valhallajs/valhallajs"),
    });
  });

  test("has nothing left over from an earlier build", () => {
    expect(existsSync(installed(`roundsman/${STALE_FILE}`))).toBe(false);
  });

  test("carries the licences of the report's libraries, which it bundles and does not install", () => {
    const licences = readFileSync(installed("roundsman/dist/study/licenses.md"), "utf8");
    for (const name of ["vega", "vega-lite", "preact", "preact-render-to-string"]) {
      expect(licences).toMatch(new RegExp(`^## ${name} - .*\\s+[^#]*Copyright`, "m"));
      expect(existsSync(installed(name))).toBe(false);
    }
  });

  test.each(NODES)("runs an experiment and draws its report, on %s", async (node) => {
    const roundsman = (...flags) => run(folder, node, installed(".bin/roundsman"), ...flags);
    const out = newFolder();
    // Eleven runs a setup are enough for the tests to use the normal distribution, which is bundled too.
    const design = "--setups LK EA(4+8) --runs 11 --evaluations 200 --workers 1".split(" ");
    await roundsman("experiment", installed("roundsman/examples/villages.tsp"), "--out", out, ...design);
    expect(await roundsman("report", out)).toContain("LK is significantly better than 1 of the 1 other setups");

    const plots = readFileSync(join(out, "report/index.html"), "utf8").match(/<svg.*?<\/svg>/gs);
    // Four goals, the ERT and one scale, each by four measures.
    expect(plots).toHaveLength(4 * (4 + 1 + 1));
    for (const plot of plots) expect(plot).toMatch(/role-legend-label.*>LK</s);
    expect(plots[0]).toMatch(/class="mark-line[^>]*><path d="M/);
  });

  test.each(NODES)("serves the pages, a driver's sheet and a compiled client's call, on %s", async (node) => {
    const port = await freePort();
    const flags = ["--http-port", `${port}`, "--grpc-port", "0", "--workers", "1", "--data-dir", newFolder()];
    const server = await new Restartable([node, installed(".bin/roundsman"), "serve", ...flags], /"listening"/).start();
    onTestFinished(() => server.stop());
    const url = `http://127.0.0.1:${port}/`;

    await expectWholePages(url);
    await expectSheetOfWorkbook(url);
    const job = await (await fetch(`${url}v1/jobs`, { method: "POST", body: "x,y\n0,0\n0,1\n1,1" })).json();
    expect(await (await fetch(`${url}v1/jobs/${job.id}/events`)).text()).toContain("SUCCEEDED");

    copyFileSync(installed("roundsman/examples/clients/client.ts"), join(folder, "client.ts"));
    await compile("--types", "node", "client.ts");
    expect(await run(folder, node, "client.js", url)).toMatch(/SUCCEEDED \D*14.*\nin this process: \D*14/);
  });
});
