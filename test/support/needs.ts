import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { chromiumPath } from "../../bench/browser.js";

export const dataDir = process.env.ROUNDSMAN_TEST_DATA ?? "";
export const hasData = dataDir !== "" && existsSync(join(dataDir, "tsplib"));
export const hasPromtool = spawnSync("promtool", ["--version"]).status === 0;
export const hasRedis = spawnSync("redis-server", ["--version"]).status === 0;
export const hasOpenssl = spawnSync("openssl", ["version"]).status === 0;
export const hasHelm = spawnSync("helm", ["version"]).status === 0;
export const hasGrpcurl = spawnSync("grpcurl", ["-version"]).status === 0;
export const hasValhalla = existsSync(
  new URL(`../../node_modules/@valhallajs/valhallajs/${process.platform}/${process.arch}`, import.meta.url),
);
export const hasCurl = spawnSync("curl", ["--version"]).status === 0;
export const python = process.env.ROUNDSMAN_TEST_PYTHON ?? "python3";
export const hasGrpcPython = spawnSync(python, ["-c", "import grpc, grpc_tools"]).status === 0;

/** What each project of vitest.config.ts cannot test on this machine. */
const LACKS = {
  fast: [
    !hasHelm && "the Helm chart: helm is not on the PATH",
    !hasPromtool && "promtool's checks of the alerts: promtool is not on the PATH",
  ],
  service: [
    !hasData &&
      "the published TSPLIB instances and the engines' recorded replies: ROUNDSMAN_TEST_DATA names no folder that holds tsplib/",
    !hasPromtool && "promtool's check of /metrics: promtool is not on the PATH",
    !hasRedis && "the Redis backend: redis-server is not on the PATH",
    !hasOpenssl && "TLS: openssl, which makes the certificate, is not on the PATH",
    !chromiumPath && "the dashboard: chromium is not on the PATH",
    !hasHelm && "the Helm chart against a running service: helm is not on the PATH",
    !hasGrpcurl && "reflection as grpcurl uses it: grpcurl is not on the PATH",
    !hasValhalla && "the embedded routing engine: Valhalla's package has no build for this platform",
    !hasCurl && "the curl example: curl is not on the PATH",
    !hasGrpcPython && `the Python example: ${python} lacks grpcio or grpcio-tools`,
  ],
};

/** Vitest runs this once for each project, to name what will be skipped. */
export default function nameSkippedTests(project) {
  const lacks = LACKS[project.name].filter(Boolean);
  if (lacks.length > 0 && process.env.ROUNDSMAN_TEST_SKIP_NOTHING) throw new Error(`Cannot test ${lacks.join("; ")}`);
  for (const lack of lacks) console.warn(`Skipping ${lack}`);
}
