import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";

export const dataDir = process.env.ROUNDSMAN_TEST_DATA ?? "";
export const hasData = dataDir !== "" && existsSync(join(dataDir, "tsplib"));
export const hasPromtool = spawnSync("promtool", ["--version"]).status === 0;
export const hasRedis = spawnSync("redis-server", ["--version"]).status === 0;
export const hasOpenssl = spawnSync("openssl", ["version"]).status === 0;

/** Vitest runs this once, to name what will be skipped. */
export default function nameSkippedTests() {
  const lacks = [
    !hasData && "the published TSPLIB instances: ROUNDSMAN_TEST_DATA names no folder that holds tsplib/",
    !hasPromtool && "promtool's check of /metrics: promtool is not on the PATH",
    !hasRedis && "the Redis backend: redis-server is not on the PATH",
    !hasOpenssl && "TLS: openssl, which makes the certificate, is not on the PATH",
  ].filter(Boolean);
  if (lacks.length > 0 && process.env.ROUNDSMAN_TEST_SKIP_NOTHING) throw new Error(`Cannot test ${lacks.join("; ")}`);
  for (const lack of lacks) console.warn(`Skipping ${lack}`);
}
