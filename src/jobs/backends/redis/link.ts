import { EventEmitter, once } from "node:events";
import { Redis, type RedisOptions, ReplyError } from "ioredis";
import type { Logger } from "pino";
import { messageOf, type ServiceError, storeAway, storeFull } from "../../../errors.js";
import { checkFormat } from "../format-version.js";
import { FORMAT_VERSION, keys } from "./keys.js";
import { scripts } from "./scripts.js";

/** Redis counts as unreachable when it leaves a command unanswered for this long. */
const SILENCE_MS = { usual: 2000, bulk: 60_000 };
const RECONNECT_MS = 250;

type Argument = string | number | Buffer;
type ScriptCommands = Record<`${keyof typeof scripts}Buffer`, (...values: Argument[]) => Promise<unknown>>;

/** A connection that reconnects by itself. Its errors are ignored here, since the Link logs each outage. */
export function connect(url: string, options: RedisOptions): Redis {
  const common = { protocol: 2, connectTimeout: SILENCE_MS.usual, retryStrategy: () => RECONNECT_MS } as const;
  return new Redis(url, { ...common, ...options }).on("error", () => {});
}

/** A connection whose commands fail at once while it is down. By default, ioredis queues them until it reconnects. */
function connectFailingFast(url: string, socketTimeout: number): Redis {
  const neverWait = { enableOfflineQueue: false, maxRetriesPerRequest: 0, autoResendUnfulfilledCommands: false };
  return connect(url, { ...neverWait, autoResubscribe: false, socketTimeout });
}

/** This process's connections to Redis. It is up while all are ready and the store's format has been checked. */
export class Link extends EventEmitter<{ up: []; down: [cause: unknown] }> {
  readonly main: Redis;
  /** Carries stored requests, which can be large enough to hold up every other command. */
  readonly bulk: Redis;
  readonly subscriber: Redis;
  /** Undefined until the first attempt is over. */
  private isUp: boolean | undefined;
  private isClosed = false;

  constructor(
    readonly url: string,
    private readonly log: Logger,
  ) {
    super();
    this.main = connectFailingFast(url, SILENCE_MS.usual);
    this.bulk = connectFailingFast(url, SILENCE_MS.bulk);
    this.subscriber = connectFailingFast(url, SILENCE_MS.usual);
    for (const [name, lua] of Object.entries(scripts)) this.main.defineCommand(name, { lua, numberOfKeys: 0 });
    for (const connection of this.connections) {
      connection.on("ready", () => this.comeUp().catch((error: unknown) => this.goDown(error)));
      connection.on("error", (error) => this.goDown(error));
      connection.on("close", () => this.goDown(new Error("the connection was closed")));
    }
  }

  /**
   * Waits for the first attempt to connect. An unreachable Redis may come up later, so that is no error. A wrong
   * password or an unreadable format will not mend itself, and throws.
   */
  async firstAttempt(): Promise<void> {
    const [cause] = await Promise.race([once(this, "up"), once(this, "down")]);
    if (cause instanceof UnusableStore || /^(WRONGPASS|NOAUTH)/.test(messageOf(cause))) throw plain(cause);
  }

  /** Runs a command, or fails at once while Redis is unreachable. */
  async ask<Reply>(command: () => Promise<Reply>): Promise<Reply> {
    if (!this.isUp) throw storeAway();
    return command().catch((error: unknown) => Promise.reject(asStoreError(error)));
  }

  /** Runs a Lua script. Strings in the reply come back as Buffers. */
  run<Reply>(script: keyof typeof scripts, ...values: Argument[]): Promise<Reply> {
    return this.ask(() => (this.main as Redis & ScriptCommands)[`${script}Buffer`](...values) as Promise<Reply>);
  }

  close(): void {
    this.isClosed = true;
    for (const connection of this.connections) connection.disconnect();
  }

  private get connections(): Redis[] {
    return [this.main, this.bulk, this.subscriber];
  }

  private async comeUp(): Promise<void> {
    if (this.connections.some(({ status }) => status !== "ready")) return;
    const [found, info] = await Promise.all([this.main.get(keys.format), this.main.info()]);
    try {
      checkFormat(found ?? undefined, FORMAT_VERSION);
    } catch (error) {
      throw new UnusableStore(messageOf(error));
    }
    if (found === null) await this.main.set(keys.format, FORMAT_VERSION, "NX");
    if (!/^maxmemory_policy:noeviction/m.test(info))
      this.log.warn("Redis may evict jobs; set its maxmemory-policy to noeviction");
    if (!/^aof_enabled:1/m.test(info)) this.log.warn("Redis loses jobs when it restarts; set its appendonly to yes");
    if (this.isUp === false) this.log.info("Redis is back");
    this.isUp = true;
    this.emit("up");
  }

  private goDown(cause: unknown): void {
    const isNews = this.isUp !== false || cause instanceof UnusableStore;
    this.isUp = false;
    if (!isNews || this.isClosed) return;
    this.log.error({ cause: messageOf(cause) }, "Redis is out of reach, so job calls fail until it is back");
    // Cut the bulk connection too, or its calls would wait out its long timeout.
    if (this.bulk.status === "ready" && !(cause instanceof UnusableStore)) this.bulk.stream.destroy();
    this.emit("down", cause);
  }
}

class UnusableStore extends Error {}

/** Keeps only the message. An ioredis error carries its command, which may hold an instance or the password. */
const plain = (error: unknown) => new Error(messageOf(error));

function asStoreError(error: unknown): ServiceError {
  if (!(error instanceof ReplyError)) return storeAway();
  const options = { cause: plain(error) };
  return /\bOOM\b|No space left/.test(options.cause.message) ? storeFull("Redis", options) : storeAway(options);
}
