import { describe, expect, test } from "vitest";
import { freePort } from "../../bench/processes.js";
import { roundsman } from "../support/command.js";
import { endless, expectHonestTour } from "../support/instances.js";
import { startService } from "../support/service.js";

const service = await startService();
const ON_A_TERMINAL = ["--import", "data:text/javascript,process.stderr.isTTY=true"];

describe.each([
  ["with no server", []],
  ["against a server", ["--server", service.url]],
])("roundsman solve %s", (_, where) => {
  const solve = (args, options = {}) => roundsman(["solve", ...where, ...args], options);

  test("prints the job, and no progress where there is no terminal", async () => {
    const { code, stdout, stderr } = await solve(["examples/villages.tsp", "--evaluations", "500", "--start", "7"])
      .ended;
    expect([code, stderr]).toEqual([0, ""]);
    const job = JSON.parse(stdout);
    expect(job).toMatchObject({ name: "villages", stopCount: 300, stopReason: "EVALUATION_LIMIT" });
    expect(job.tour.order[0]).toBe(7);
  });

  test("lets flags override a request's own fields", async () => {
    const { stdout } = await solve(["examples/drive-times.json", "--end", "2"]).ended;
    expect(JSON.parse(stdout).tour.ids).toEqual(["depot", "market", "north", "home", "bridge"]);
  });

  test("shows progress on a terminal, and prints the best tour so far on Ctrl-C", async () => {
    const request = endless();
    const { child, output, ended } = solve(["-"], { input: JSON.stringify(request), nodeFlags: ON_A_TERMINAL });
    await expect.poll(() => output.stderr).toMatch(/cost [\d,.]+ .* 300 stops/);
    child.kill("SIGINT");
    const { code, stdout } = await ended;
    const job = JSON.parse(stdout);
    expect([code, job.stopReason]).toEqual([0, "INTERRUPTED"]);
    expectHonestTour(request.instance, job.tour);
    await expect.poll(service.busyWorkers).toBe(0);
  });

  test("prints a file, and one that breaks a rule only if asked", async () => {
    const args = ["examples/delivery-day/stops.csv", "--speed", "10", "--format", "csv", "--start-time"];
    const runs = [["07:30"], ["09:00"], ["09:00", "--infeasible"]].map((rest) => solve([...args, ...rest]).ended);
    expect(await Promise.all(runs)).toMatchObject([
      { code: 0, stdout: expect.stringMatching(/^id,stop,.*\nDepot,0,.*07:30:00/) },
      { code: 2, stdout: "", stderr: expect.stringMatching(/"Bakery".*closes at 08:30:00\n.*--infeasible/s) },
      { code: 2, stdout: expect.stringMatching(/^Bakery,.*LATE$/m) },
    ]);
  });

  test("exits with 1 on a bad file, and with 2 where no tour is feasible", async () => {
    const refused = await solve(["test/cases/files/cut-short.tsp"]).ended;
    expect(refused).toEqual({ code: 1, stdout: "", stderr: expect.stringMatching(/^roundsman: line \d+: .*\n$/) });
    const matrix = [
      [0, 1, 1],
      [1, 0, null],
      [1, null, 0],
    ];
    expect((await solve(["-"], { input: JSON.stringify({ instance: { matrix } }) }).ended).code).toBe(2);
  });
});

test("a server that is gone is named", async () => {
  // Not port 0: once this server has closed, the system could give that port to another test's.
  const gone = await startService({ httpPort: await freePort() });
  await gone.close();
  const { code, stderr } = await roundsman(["solve", "examples/villages.tsp", "--server", gone.url]).ended;
  expect([code, stderr]).toEqual([1, expect.stringContaining(`no answer from ${gone.url}`)]);
});
