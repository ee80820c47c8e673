import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { destination, pino } from "pino";
import { RoundsmanClient } from "../client/client.js";
import { messageOf } from "../errors.js";
import { Experiment } from "../study/experiment.js";
import { readInstance, readOptima } from "../study/instances.js";
import { readSetups } from "../study/setups.js";
import { DEFAULT_SETTINGS } from "./settings.js";
import { EXIT_INTERRUPTED, interruption, showProgress } from "./terminal.js";

export interface ExperimentFlags {
  readonly out: string;
  readonly setups: readonly string[];
  readonly runs: number;
  readonly timeMs?: number;
  readonly evaluations?: number;
  readonly optima?: string;
  readonly server?: string;
  readonly workers?: number;
}

/** Without a terminal, a line of progress is printed this often. */
const LOG_EVERY_MS = 60_000;

export async function experiment(files: readonly string[], flags: ExperimentFlags): Promise<void> {
  const { out, runs, timeMs, evaluations, server } = flags;
  if (timeMs === undefined && evaluations === undefined)
    throw new Error("give each run a budget: --time-ms, --evaluations or both");
  const setups = readSetups(flags.setups);
  const instances = files.map(readInstance);
  const optima = flags.optima === undefined ? new Map<string, number>() : readOptima(flags.optima);
  for (const { name } of instances) {
    if (flags.optima !== undefined && !optima.has(name)) {
      console.error(
        `roundsman: warning: ${flags.optima} has no cost for ${name}, so the best tour found will stand in`,
      );
    }
  }
  const study = new Experiment(out, { budget: { timeMs, evaluations }, instances, setups, runs, optima });
  const signal = interruption();
  const kept = () => `${study.total - study.remaining} of ${study.total} runs are in ${out}`;
  if (study.remaining > 0) {
    const service = server === undefined ? await startEmbedded(flags.workers) : { url: server, close: async () => {} };
    try {
      await runWithProgress(
        study,
        new RoundsmanClient(service.url, { key: process.env.ROUNDSMAN_API_KEY }),
        flags.workers,
        signal,
      );
    } catch (cause) {
      throw new Error(`${messageOf(cause)}\n${kept()}; the same command carries on`, { cause });
    } finally {
      await service.close();
    }
  }
  console.log(
    study.remaining > 0 ? `${kept()}; the same command carries on` : `${kept()}; next: roundsman report ${out}`,
  );
  if (study.remaining > 0) process.exitCode = EXIT_INTERRUPTED;
}

/** Starts a service with a temporary store, because a job that resumed after a restart would not be a true run. */
async function startEmbedded(workers = DEFAULT_SETTINGS.workers) {
  const dataDir = mkdtempSync(join(tmpdir(), "roundsman-experiment-"));
  process.once("exit", () => rmSync(dataDir, { recursive: true, force: true }));
  const settings = { ...DEFAULT_SETTINGS, httpPort: 0, grpcPort: 0, workers, dataDir };
  const { startServer } = await import("./server.js");
  const server = await startServer(settings, pino({ level: "error" }, destination(process.stderr.fd)));
  // Cold workers would slow the first runs.
  await server.warm;
  return server;
}

async function runWithProgress(
  study: Experiment,
  client: RoundsmanClient,
  workers: number | undefined,
  signal: AbortSignal,
) {
  const concurrency = workers ?? Math.max(1, (await client.getStatus()).workers);
  const atStart = { remaining: study.remaining, time: performance.now() };
  const progress = () => {
    const msPerRun = (performance.now() - atStart.time) / (atStart.remaining - study.remaining);
    const timeLeft = msPerRun < Infinity ? [`about ${spokenTime(msPerRun * study.remaining)} left`] : [];
    return [`${study.total - study.remaining} of ${study.total} runs`, ...timeLeft];
  };
  const hideProgress = showProgress(progress);
  const log = process.stderr.isTTY ? undefined : setInterval(() => console.error(progress().join(", ")), LOG_EVERY_MS);
  try {
    await study.run(client, concurrency, signal);
  } finally {
    clearInterval(log);
    hideProgress();
  }
}

function spokenTime(ms: number): string {
  if (ms < 90_000) return `${Math.ceil(ms / 1000)} s`;
  return ms < 7_200_000 ? `${Math.round(ms / 60_000)} min` : `${(ms / 3_600_000).toFixed(1)} h`;
}
