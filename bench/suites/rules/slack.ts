import { mean } from "../../../src/study/analysis/statistics.js";
import type { TimedClient } from "../../client.js";
import { percentAbove } from "../../instances.js";
import { markdownTable } from "../../table.js";
import { randomStops } from "../../tours.js";

const STOPS = 5000;
const TIME_MS = 2000;

/** What a rule that hardly binds costs on a large instance, beside the same request without it. */
export async function slackTable(client: TimedClient, seeds: readonly number[]): Promise<string> {
  // By seed and by request: the costs of the tours in its stream.
  const runs: number[][][] = [];
  for (const seed of seeds) {
    const stops = randomStops(STOPS, seed);
    const windowed = stops.map((stop, index) => (index === 1 ? { ...stop, windows: [{ latest: 1e12 }] } : stop));
    const requests = [
      { instance: { stops } },
      { instance: { stops: windowed, speed: 1 } },
      { instance: { stops }, route: { precedences: [{ before: 2, after: 1 }] } },
    ];
    const streams = [];
    for (const request of requests) {
      const body = Buffer.from(JSON.stringify({ ...request, seed, limits: { timeMs: TIME_MS } }));
      streams.push((await client.stream(body, {})).tours.map(({ cost }) => cost));
    }
    runs.push(streams);
  }
  const rows = ["None", "A window that nothing can break", "One precedence"].map((rule, index) => [
    rule,
    ...[0, -1].map((at) => {
      const percents = runs.map((streams) => percentAbove(streams[0]!.at(-1)!, streams[index]!.at(at)!));
      return `${mean(percents).toFixed(2)}%`;
    }),
  ]);
  return markdownTable(["Rule", "First tour", "Last tour"], rows);
}
