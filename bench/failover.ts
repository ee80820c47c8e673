import { setTimeout as sleep } from "node:timers/promises";
import { Redis } from "ioredis";
import { Relay } from "./relay.js";
import { type Server, startRedis } from "./service.js";

const FLAGS = ["--repl-diskless-sync-delay", "0"];

const portOf = ({ url }: Server) => Number(new URL(url).port);

/** A Redis behind an address that can be moved to another Redis with the same data. */
export class MovableRedis {
  private retired: Server | undefined;

  private constructor(
    public primary: Server,
    private readonly relay: Relay,
  ) {}

  static async start(): Promise<MovableRedis> {
    const primary = await startRedis(FLAGS);
    return new MovableRedis(primary, await Relay.to(portOf(primary)));
  }

  get url(): string {
    return `redis://127.0.0.1:${this.relay.port}`;
  }

  /**
   * Promotes a new replica, and loses no write. The open connections stay with the old primary, which either falls
   * silent or becomes a replica.
   */
  async failOver(kind: "silent" | "demoted"): Promise<void> {
    const old = this.primary;
    await this.retired?.stop();
    const heir = await startRedis(FLAGS);
    // Not as a flag, which would make it a replica again after a restart.
    await command(heir, "REPLICAOF", "127.0.0.1", `${portOf(old)}`);
    await untilInfoHas(heir, /master_link_status:up/, /aof_rewrite_in_progress:0/, /aof_rewrite_scheduled:0/);
    await untilInfoHas(old, /state=online/);
    // Going silent first keeps clients from seeing the old primary's refusals, which would tell them to move.
    if (kind === "silent") this.relay.silence();
    await command(old, "FAILOVER", "TO", "127.0.0.1", `${portOf(heir)}`);
    await untilInfoHas(old, /role:slave/, /master_failover_state:no-failover/);
    this.relay.target = portOf(heir);
    this.primary = heir;
    this.retired = old;
  }

  async stop(): Promise<void> {
    this.relay.close();
    await Promise.all([this.primary.stop(), this.retired?.stop()]);
  }
}

export async function command({ url }: Server, name: string, ...values: string[]): Promise<unknown> {
  const redis = new Redis(url, { protocol: 2 });
  return redis.call(name, ...values).finally(() => redis.disconnect());
}

async function untilInfoHas(server: Server, ...lines: RegExp[]): Promise<void> {
  for (; ; await sleep(20)) {
    const info = String(await command(server, "INFO"));
    if (lines.every((line) => line.test(info))) return;
  }
}
