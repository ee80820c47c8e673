import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { median } from "../../src/study/analysis/statistics.js";
import { TimedClient } from "../client.js";
import { benchCommand, runCommand } from "../command.js";
import { freePort } from "../processes.js";
import { msOf, residentMb } from "../readings.js";
import { MAIN } from "../service.js";
import { markdownTable } from "../table.js";

const EIGHT_STOPS = "examples/deliveries.json";
const POLL_MS = 10;
const IDLE_MS = 3000;

async function until(attempt: () => Promise<unknown>): Promise<void> {
  while (!(await attempt().catch(() => false))) await sleep(POLL_MS);
}

async function serveOnce() {
  const [port, folder] = [await freePort(), mkdtempSync(join(tmpdir(), "roundsman-"))];
  const url = `http://127.0.0.1:${port}`;
  const flags = ["--http-port", `${port}`, "--grpc-port", "0", "--workers", "2", "--data-dir", folder];
  const startedAt = performance.now();
  const child = spawn(process.execPath, [MAIN, "serve", ...flags], { stdio: ["ignore", "ignore", "inherit"] });
  try {
    await until(() => new TimedClient(url).solve(readFileSync(EIGHT_STOPS), {}));
    const firstTour = performance.now() - startedAt;
    await until(async () => (await fetch(`${url}/readyz`)).ok);
    const ready = performance.now() - startedAt;
    await sleep(IDLE_MS);
    return { firstTour, ready, idleMb: await residentMb(url) };
  } finally {
    child.kill();
    await once(child, "close");
    rmSync(folder, { recursive: true });
  }
}

const command = benchCommand("start-up", "Times cold starts beside that of Node.js itself.").option(
  "--runs <count>",
  "of each",
  Number,
  5,
);

await runCommand(command, async () => {
  const timeOf = (...args: string[]) => msOf(async () => execFileSync(process.execPath, args, { stdio: "ignore" }));
  const runs: Record<string, number>[] = [];
  for (let run = 0; run < command.opts().runs; run++) {
    runs.push({
      bare: await timeOf("-e", ""),
      solve: await timeOf(MAIN, "solve", EIGHT_STOPS),
      ...(await serveOnce()),
    });
  }
  const medianOf = (name: string) => median(runs.map((run) => run[name]!));
  const steps = {
    bare: '`node -e ""`',
    solve: "`solve` on 8 stops",
    firstTour: "`serve`, first tour",
    ready: "`serve`, ready",
  };
  const rows = Object.entries(steps).map(([name, title]) => [
    title,
    Math.round(medianOf(name)),
    (medianOf(name) / medianOf("bare")).toFixed(1),
  ]);
  console.log(markdownTable(["Start", "Median ms", "Times Node.js"], rows));
  console.log(`\nIdle, with two workers: ${Math.round(medianOf("idleMb"))} MB`);
});
