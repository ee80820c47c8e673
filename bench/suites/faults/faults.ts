import { execFileSync } from "node:child_process";
import { statSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { RoundsmanError } from "../../../src/client/error.js";
import { command, type MovableRedis } from "../../failover.js";
import type { Replica } from "../../service.js";
import { randomStops } from "../../tours.js";
import { insist } from "./witness.js";

const REDIS_DOWN_MS = 1000;
/** Longer than a lease. */
const PAUSE_MS = 8000;
const FULL_MS = 2000;

/** `nth` counts the faults of one kind, from 1. */
export type Fault = (victim: Replica, redis: MovableRedis | undefined, nth: number) => Promise<void>;

export const FAULTS = {
  async kill({ process }) {
    await process.stop();
    await process.start();
  },

  async restartRedis(_, redis) {
    await redis!.primary.process.stop();
    await sleep(REDIS_DOWN_MS);
    await redis!.primary.process.start();
  },

  async pause({ process }) {
    process.signal("SIGSTOP");
    await sleep(PAUSE_MS);
    process.signal("SIGCONT");
  },

  failOver: (_, redis, nth) => redis!.failOver(nth % 2 === 1 ? "silent" : "demoted"),

  /** Leaves Redis no memory, or lets the data file grow no further. */
  async fill(victim, redis) {
    const limit = async (isOn: boolean) => {
      if (redis !== undefined) return command(redis.primary, "CONFIG", "SET", "maxmemory", isOn ? "1" : "0");
      const bytes = isOn ? statSync(join(victim.folder, "data.mdb")).size : "unlimited";
      return execFileSync("prlimit", ["--pid", `${victim.process.pid}`, `--fsize=${bytes}:`]);
    };
    await limit(true);
    await insist(() => expectFull(victim));
    await sleep(FULL_MS);
    await limit(false);
  },
} satisfies Record<string, Fault>;

async function expectFull({ client }: Replica): Promise<void> {
  try {
    await client.createJob({ instance: { stops: randomStops(100_000, 1) } });
  } catch (error) {
    if (error instanceof RoundsmanError && error.reason === "STORE_FULL") return;
    throw error;
  }
  throw new Error("a full store took a large job");
}
