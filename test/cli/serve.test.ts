import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { settingOptions } from "../../src/cli/settings.js";
import { restClient } from "../support/clients.js";
import { ROOT, roundsman, serve } from "../support/command.js";
import { endless } from "../support/instances.js";
import { newFolder, startService } from "../support/service.js";

const read = (path) => readFileSync(join(ROOT, path), "utf8");

test("on SIGTERM, readiness fails while calls are still taken, and a warning tells of no keys beyond loopback", async () => {
  const { url, child, output } = await serve({ dataDir: newFolder(), host: "0.0.0.0", drainMs: 600_000 });
  const rest = restClient(url.replace("0.0.0.0", "127.0.0.1"));
  await expect.poll(() => output.stdout).toMatch(/"warn".*no ROUNDSMAN_API_KEYS/);
  child.kill("SIGTERM");
  await expect.poll(async () => (await rest.send("GET", "/readyz")).status).toBe(503);
  expect((await rest.solve(endless(5))).state).toBe("SUCCEEDED");
});

test.each([
  [{ ROUNDSMAN_WORKERS: "many" }, "whole number from 1 to 1024"],
  [{ ROUNDSMAN_API_KEYS: "a:b,hush" }, "ROUNDSMAN_API_KEYS: key 2 must be name:secret"],
  [{ ROUNDSMAN_API_KEYS: "a:hush,b:hush" }, "key 2 has the secret of another name"],
  [{ ROUNDSMAN_REDIS_URL: "http://:hush@localhost" }, "ROUNDSMAN_REDIS_URL: it must be like redis://"],
  [{ ROUNDSMAN_ROLE: "worker" }, "needs ROUNDSMAN_REDIS_URL"],
  [{ ROUNDSMAN_ALLOWED_ORIGINS: "*" }, "like https://maps.example.com"],
  [{ ROUNDSMAN_MAX_UPLOAD_MIB: "100" }, "at least ROUNDSMAN_MAX_BODY_MIB"],
  [{ ROUNDSMAN_TLS_KEY_FILE: "README.md" }, "TLS needs both"],
  [{ ROUNDSMAN_TLS_KEY_FILE: "README.md", ROUNDSMAN_TLS_CERT_FILE: "README.md" }, "cannot use the TLS certificate"],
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
  const manual = read("docs/operations.md") + read("docs/roads.md");
  for (const { envVar } of settingOptions()) expect(manual).toContain(`\`${envVar}\``);
});

test("a service solves before its workers are warm, and is ready once they are", async () => {
  const { rest, warm } = await startService({}, { warmUp: true });
  await expect(rest.call("GET", "/readyz")).rejects.toMatchObject({ httpStatus: 503, reason: "WARMING_UP" });
  expect((await rest.solve(endless(5))).state).toBe("SUCCEEDED");
  await warm;
  expect(await rest.call("GET", "/readyz")).toEqual({ status: "ready" });
});
