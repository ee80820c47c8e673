import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { availableCores } from "../../src/cli/cores.js";
import { settingOptions } from "../../src/cli/settings.js";
import { firstTourOf } from "../support/clients.js";
import { ROOT, roundsman, serveIn } from "../support/command.js";
import { endless } from "../support/instances.js";
import { newFolder, startService } from "../support/service.js";

const read = (path) => readFileSync(join(ROOT, path), "utf8");

test("a stored job outlives a killed server, and SIGTERM ends the next one cleanly", async () => {
  const dataDir = newFolder();
  const killed = await serveIn(dataDir);
  const { id } = await killed.rest.createJob(endless());
  const watcher = killed.rest.watchJob(id);
  const seen = await firstTourOf(watcher);
  watcher.hangUp();
  killed.child.kill("SIGKILL");
  await killed.ended;

  const { rest, child, ended } = await serveIn(dataDir);
  await expect.poll(async () => (await rest.getJob(id)).state).toBe("RUNNING");
  expect((await rest.getJob(id)).tour.cost).toBeLessThanOrEqual(seen.tour.cost);
  child.kill("SIGTERM");
  expect(await ended).toMatchObject({ code: 0, stderr: "" });
});

test("the README's first request gets the reply that it shows", async () => {
  const [, file, shown] = /--data-binary @(\S+).*?\n# (\{.*?)\n```/s.exec(read("README.md"));
  const { rest } = await startService();
  expect(await rest.solve(read(file))).toMatchObject(JSON.parse(shown.replace(/\n#|, …/g, "")));
});

test.each([
  [{ ROUNDSMAN_WORKERS: "many" }, "whole number from 1 to 1024"],
  [{ ROUNDSMAN_API_KEYS: "name:hush" }, "not built yet"],
  [{ ROUNDSMAN_DATA_DIR: "package.json/jobs" }, "cannot keep jobs in package.json/jobs"],
])("the setting %j is refused", async (env, words) => {
  const { code, stderr } = await roundsman(["serve"], { env }).ended;
  expect([code, stderr]).toEqual([1, expect.stringContaining(words)]);
  expect(stderr).not.toContain("hush");
});

test("a port that is taken is named", async () => {
  const { port } = new URL((await startService()).url);
  await expect(startService({ httpPort: Number(port) })).rejects.toThrow(`cannot serve REST on 127.0.0.1:${port}`);
});

test("every setting is in the manual", () => {
  const manual = read("docs/operations.md");
  for (const { envVar } of settingOptions()) expect(manual).toContain(`\`${envVar}\``);
});

test("a container's CPU quota limits the workers", () => {
  expect(availableCores((path) => (path.endsWith("cpu.max") ? "50000 100000\n" : ""))).toBe(1);
  expect(availableCores((path) => (path.endsWith("cpu.max") ? "" : "100000\n"))).toBe(1);
  expect(availableCores(() => "max 100000\n")).toBe(availableCores(() => ""));
});
