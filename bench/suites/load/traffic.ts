import { setTimeout as sleep } from "node:timers/promises";
import { messageOf } from "../../../src/errors.js";
import type { Job } from "../../../src/gen/roundsman/v1/solver.js";
import { Random } from "../../../src/solver/core/random.js";
import { checkTour, randomStops } from "../../tours.js";
import { type Caller, isRefusal, type Order, WAYS } from "./callers.js";

type Way = keyof typeof WAYS;

export interface Mix {
  /** Entries are drawn uniformly, so one that is listed twice comes twice as often. */
  readonly sizes: readonly (readonly [stops: number, timeMs: number])[];
  readonly ways: readonly Way[];
}

const [SMALL, MIDDLING, LARGE] = [
  [25, 2],
  [200, 20],
  [2000, 100],
] as const;

export const MIXES: Readonly<Record<string, Mix>> = {
  mixed: {
    sizes: [SMALL, SMALL, SMALL, SMALL, SMALL, SMALL, MIDDLING, MIDDLING, MIDDLING, LARGE],
    ways: ["solve", "solve", "solve", "stream", "poll", "watch"],
  },
  small: { sizes: [SMALL], ways: ["solve"] },
};

export interface Outcome {
  readonly way: Way;
  readonly result: "tour" | "refusal" | "error";
  readonly ms: number;
  /** By `performance.now()`. */
  readonly endedAt: number;
  readonly cause?: string;
}

/** Draws requests from a mix, sends them, and checks every tour that comes back. */
export class Traffic {
  private readonly random = new Random(1);
  private sent = 0;

  constructor(
    private readonly callers: readonly Caller[],
    private readonly mix: Mix,
  ) {}

  /** Sends at random times, however slow the service is. A request's latency counts from when it was due. */
  async atRate(perSecond: number, seconds: number): Promise<Promise<Outcome>[]> {
    const outcomes = [];
    const endsAt = performance.now() + 1000 * seconds;
    const gapMs = () => (-1000 * Math.log(1 - this.random.fraction())) / perSecond;
    for (let due = performance.now(); due < endsAt; due += gapMs()) {
      if (due > performance.now()) await sleep(due - performance.now());
      outcomes.push(this.send(due));
    }
    return outcomes;
  }

  burst(count: number): Promise<Outcome[]> {
    return Promise.all(Array.from({ length: count }, () => this.send(performance.now())));
  }

  /** Tours a second, with `open` requests always under way so that no worker is idle. */
  async capacity(open: number, seconds: number): Promise<number> {
    const startedAt = performance.now();
    let tours = 0;
    const keepSending = async () => {
      while (performance.now() - startedAt < 1000 * seconds) {
        const { result, cause } = await this.send(performance.now());
        if (result === "error") throw new Error(cause);
        if (result === "tour") tours++;
      }
    };
    await Promise.all(Array.from({ length: open }, keepSending));
    return (1000 * tours) / (performance.now() - startedAt);
  }

  private async send(due: number): Promise<Outcome> {
    const pick = <Item>(items: readonly Item[]) => items[this.random.below(items.length)]!;
    const [way, [count, timeMs]] = [pick(this.mix.ways), pick(this.mix.sizes)];
    const order = { instance: { stops: randomStops(count, ++this.sent) }, limits: { timeMs } };
    const verdict = await follow(order, WAYS[way](pick(this.callers), order)).then(
      () => ({ result: "tour" }) as const,
      (error: unknown) => ({ result: isRefusal(error) ? "refusal" : "error", cause: messageOf(error) }) as const,
    );
    const endedAt = performance.now();
    return { way, ...verdict, endedAt, ms: Math.max(0, endedAt - due) };
  }
}

async function follow({ instance }: Order, states: AsyncIterable<Job>): Promise<void> {
  let last: Job | undefined;
  for await (const job of states) {
    if (job.tour !== undefined) checkTour(instance.stops, job.tour);
    if ((job.tour?.cost ?? Infinity) > (last?.tour?.cost ?? Infinity)) throw new Error("a tour got worse");
    last = job;
  }
  if (last?.state !== "SUCCEEDED" || last.tour === undefined) throw new Error(`a job ended ${last?.state}`);
}
