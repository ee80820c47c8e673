import { RateLimiterMemory, RateLimiterRes } from "rate-limiter-flexible";
import { MIB } from "../bytes.js";
import { busy } from "../errors.js";
import { ANYONE, type ApiKey, identify } from "./keys.js";
import { Quota } from "./quota.js";

const DEFAULT_MAX_CALLS = 512;

export interface GateSettings {
  readonly apiKeys: readonly ApiKey[];
  readonly maxKeyCallsPerMinute: number;
  /** Undefined unless the operator set it. */
  readonly maxCalls: number | undefined;
  readonly maxStreams: number;
  readonly maxUploadMib: number;
  readonly maxBodyMib: number;
}

/**
 * Checks each caller's key and rate, and holds this process's quotas. Its counts are in memory, so that Solve works
 * without the store.
 */
export class Gate {
  readonly solves: Quota;
  readonly readings: Quota;
  readonly streams: Quota;
  /** Counts bytes in flight: a request's until a worker takes it, and a large reply's until it is sent. */
  readonly uploads: Quota;
  private readonly rates: RateLimiterMemory;

  constructor(private readonly settings: GateSettings) {
    const {
      apiKeys,
      maxKeyCallsPerMinute,
      maxCalls = DEFAULT_MAX_CALLS,
      maxStreams,
      maxUploadMib,
      maxBodyMib,
    } = settings;
    const isShared = apiKeys.some(({ name }) => name !== apiKeys[0]!.name);
    const quota = (reason: string, limit: number, describe: (amount: number) => string, leastShare = 1) =>
      new Quota({ reason, limit, describe, share: isShared ? Math.max(leastShare, Math.floor(limit / 2)) : limit });
    this.solves = quota("QUEUE_FULL", maxCalls, (count) => `${count} Solve calls running or waiting`);
    this.readings = quota("QUEUE_FULL", maxCalls, (count) => `${count} requests being read or waiting to be`);
    this.streams = quota("TOO_MANY_STREAMS", maxStreams, (count) => `${count} open streams`);
    const inMib = (bytes: number) => `${bytes / MIB} MiB of uploads in flight, large replies included`;
    this.uploads = quota("TOO_MANY_UPLOADS", maxUploadMib * MIB, inMib, maxBodyMib * MIB);
    this.rates = new RateLimiterMemory({ points: maxKeyCallsPerMinute, duration: 60 });
  }

  /** Returns the caller's name, and counts the call against its rate. */
  async admit(authorization: string | undefined): Promise<string> {
    const caller = identify(this.settings.apiKeys, authorization);
    if (caller === ANYONE) return caller;
    await this.rates.consume(caller).catch((refusal: unknown) => {
      if (!(refusal instanceof RateLimiterRes)) throw refusal;
      const message = `a key may make at most ${this.settings.maxKeyCallsPerMinute} calls a minute`;
      throw busy("RATE_LIMITED", message, Math.max(1, Math.ceil(refusal.msBeforeNext / 1000)));
    });
    return caller;
  }
}
