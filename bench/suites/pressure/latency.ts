import { setTimeout as sleep } from "node:timers/promises";
import { Random } from "../../../src/solver/core/random.js";
import { TimedClient } from "../../client.js";
import { msOf, percentile } from "../../readings.js";
import type { Replica } from "../../service.js";
import { randomStops } from "../../tours.js";

const ROUNDS = 3;
const SOLVES = 40;
const MATRIX_STOPS = 3000;
const PROBE_EVERY_MS = 5;

/** Idle and busy rounds alternate, so that a slow spell of the machine falls on both. */
export async function besideLongJobs({ client }: Replica): Promise<string> {
  const solveMany = async (times: number[]) => {
    for (let seed = 1; seed <= SOLVES; seed++) {
      times.push(await msOf(() => client.solve({ instance: { stops: randomStops(50, seed) }, seed })));
    }
  };
  const [idle, busy]: [number[], number[]] = [[], []];
  const { workers } = await client.getStatus();
  const long = { instance: { stops: randomStops(5000, 1) }, limits: { timeMs: 600_000 } };
  await solveMany([]);
  for (let round = 0; round < ROUNDS; round++) {
    await solveMany(idle);
    const jobs = await Promise.all(Array.from({ length: 2 * workers }, () => client.createJob(long)));
    while ((await client.getStatus()).busyWorkers < workers) await sleep(20);
    await solveMany(busy);
    for (const { id } of jobs.reverse()) await client.deleteJob(id);
  }
  const compare = (share: number) => {
    const [alone, beside] = [percentile(idle, share), percentile(busy, share)];
    return `${alone.toFixed(0)} ms idle and ${beside.toFixed(0)} ms busy (${(beside / alone).toFixed(1)} times)`;
  };
  return `50-stop Solve: median ${compare(0.5)}; p95 ${compare(0.95)}`;
}

export async function besideUpload({ url, client }: Replica): Promise<string> {
  const random = new Random(1);
  const row = () => `[${Array.from({ length: MATRIX_STOPS }, () => random.below(100_000) / 10)}]`;
  const file = Buffer.from(`{"durations":[${Array.from({ length: MATRIX_STOPS }, row)}]}`);
  const sender = new TimedClient(url);
  const times: number[] = [];
  let isOver = false;
  const solving = async () => {
    for (let round = 0; round < ROUNDS; round++) {
      await sender.solve(file, { timeMs: 2000 });
      await sender.cancelMs(file, "auto", 1500);
    }
    isOver = true;
  };
  // Probes go out on a timer. If each waited for the last, a long stall would delay only one of them.
  const probing = async () => {
    const probes = [];
    for (; !isOver; await sleep(PROBE_EVERY_MS)) probes.push(msOf(() => fetch(`${url}/healthz`).then((r) => r.text())));
    times.push(...(await Promise.all(probes)));
  };
  await client.getStatus();
  await Promise.all([solving(), probing()]);
  const [p50, p99, longest] = [0.5, 0.99, 1].map((share) => percentile(times, share).toFixed(0));
  const size = `${(file.length / 1e6).toFixed(0)} MB`;
  return `/healthz beside ${MATRIX_STOPS}-stop matrices of ${size}: p50 ${p50} ms, p99 ${p99} ms, longest ${longest} ms`;
}
