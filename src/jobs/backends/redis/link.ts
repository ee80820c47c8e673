import { EventEmitter, once } from "node:events";
import { type Redis, ReplyError } from "ioredis";
import type { Logger } from "pino";
import { messageOf, type ServiceError, storeAway, storeFull } from "../../../errors.js";
import { checkFormat } from "../format-version.js";
import { connect, isRefusedDatabase } from "./connection.js";
import { FORMAT_VERSION } from "./keys.js";
import { scripts } from "./scripts.js";

/** Redis counts as unreachable when it leaves a command unanswered for this long. */
const SILENCE_MS = { usual: 2000, bulk: 60_000 };
/** Under a second, which is the shortest idle `timeout` that Redis can be given. */
const TEND_EVERY_MS = 500;

type Argument = string | number | Buffer;
type ScriptCommands = Record<`${keyof typeof scripts}Buffer`, (...values: Argument[]) => Promise<unknown>>;

/**
 * All of this process's connections to Redis. It comes up once they are ready, Redis takes writes, and the store's
 * format is known.
 */
export class Link extends EventEmitter<{ up: []; down: [cause: unknown] }> {
  readonly main: Redis;
  /** Carries stored requests, which can be large enough to hold up every other command. */
  readonly bulk: Redis;
  readonly subscriber: Redis;
  private state: "new" | "up" | "down" | "closed" = "new";
  private isOpening = false;
  /** The causes that were logged in this outage. */
  private readonly logged = new Set<string>();
  private readonly tending = setInterval(() => this.tend(), TEND_EVERY_MS);

  constructor(
    url: string,
    private readonly log: Logger,
  ) {
    super();
    this.main = connect(url, SILENCE_MS.usual);
    this.bulk = connect(url, SILENCE_MS.bulk);
    this.subscriber = connect(url, SILENCE_MS.usual);
    for (const [name, lua] of Object.entries(scripts)) this.main.defineCommand(name, { lua, numberOfKeys: 0 });
    for (const connection of this.connections) {
      // Losing the bulk connection fails only the calls that use it, and no watch.
      const onLoss = (cause: unknown) => (connection !== this.bulk || this.state !== "up") && this.goDown(cause);
      connection.on("ready", () => this.comeUp());
      connection.on("error", onLoss);
      connection.on("close", () => onLoss(new Error("the connection was closed")));
    }
  }

  /**
   * Waits for the first attempt to connect. An unreachable Redis may come up later, so that is no error. A wrong
   * password, database or format will not mend itself, and throws.
   */
  async firstAttempt(): Promise<void> {
    const [cause] = await Promise.race([once(this, "up"), once(this, "down")]);
    if (cause !== undefined && isMisconfigured(cause)) throw plain(cause);
  }

  /** Runs a command, or fails at once while Redis is unreachable. */
  async ask<Reply>(command: () => Promise<Reply>): Promise<Reply> {
    if (this.state !== "up") throw storeAway();
    try {
      return await command();
    } catch (error) {
      if (isFromReplica(error)) this.goDown(error);
      throw asStoreError(error);
    }
  }

  /** Runs a Lua script. Strings in the reply come back as Buffers. */
  run<Reply>(script: keyof typeof scripts, ...values: Argument[]): Promise<Reply> {
    return this.ask(() => this.evaluate(script, ...values) as Promise<Reply>);
  }

  close(): void {
    this.state = "closed";
    clearInterval(this.tending);
    for (const connection of this.connections) connection.disconnect();
  }

  private get connections(): Redis[] {
    return [this.main, this.bulk, this.subscriber];
  }

  private get isConnected(): boolean {
    return this.connections.every(({ status, stream }) => status === "ready" && !stream.destroyed);
  }

  private evaluate(script: keyof typeof scripts, ...values: Argument[]): Promise<unknown> {
    return (this.main as Redis & ScriptCommands)[`${script}Buffer`](...values);
  }

  /** Pings keep Redis from closing a connection as idle, and make a silent one time out. */
  private tend(): void {
    for (const connection of this.connections) connection.ping().catch(() => {});
    this.comeUp();
  }

  private comeUp(): void {
    if (this.state === "up" || this.state === "closed" || this.isOpening || !this.isConnected) return;
    this.isOpening = true;
    this.open()
      .catch((error: unknown) => this.goDown(error))
      .finally(() => {
        this.isOpening = false;
      });
  }

  private async open(): Promise<void> {
    const found = String(await this.evaluate("openStore", FORMAT_VERSION));
    try {
      checkFormat(found, FORMAT_VERSION);
    } catch (error) {
      throw new UnusableStore(messageOf(error));
    }
    const from = Number(found);
    if (from > 0 && from < FORMAT_VERSION) this.log.info({ from, to: FORMAT_VERSION }, "migrated the store in Redis");
    const info = await this.main.info().catch(() => undefined);
    if (!this.isConnected || this.state === "closed") return;
    for (const warning of warningsOn(info)) this.log.warn(warning);
    if (this.state === "down") this.log.info("Redis is back");
    this.state = "up";
    this.logged.clear();
    this.emit("up");
  }

  private goDown(cause: unknown): void {
    if (this.state === "closed") return;
    const wasDown = this.state === "down";
    this.state = "down";
    const message = plain(cause).message;
    if (!wasDown || (isMisconfigured(cause) && !this.logged.has(message))) {
      this.logged.add(message);
      this.log.error({ cause: message }, "Redis is out of reach, so job calls fail until it is back");
    }
    // The others may lead to a dead or demoted server too. Connecting anew finds the one that the name stands for now.
    if (!wasDown || isFromReplica(cause)) {
      for (const { status, stream } of this.connections) if (status === "ready") stream.destroy();
    }
    if (!wasDown) this.emit("down", cause);
  }
}

class UnusableStore extends Error {}

const isFromReplica = (error: unknown) => /\bREADONLY\b/.test(messageOf(error));

const isMisconfigured = (cause: unknown) =>
  cause instanceof UnusableStore || isRefusedDatabase(cause) || /^(WRONGPASS|NOAUTH|NOPERM)/.test(messageOf(cause));

/** Keeps only the message. An ioredis error carries its command, which may hold an instance or the password. */
const plain = (error: unknown) =>
  new Error(`${isRefusedDatabase(error) ? "the URL's database number was refused: " : ""}${messageOf(error)}`);

function warningsOn(info: string | undefined): string[] {
  if (info === undefined)
    return ["Redis denies INFO, so its settings are not checked, and no room is kept in it for running jobs"];
  return [
    ...(/^maxmemory_policy:noeviction/m.test(info)
      ? []
      : ["Redis may evict jobs; set its maxmemory-policy to noeviction"]),
    ...(/^aof_enabled:1/m.test(info) ? [] : ["Redis loses jobs when it restarts; set its appendonly to yes"]),
  ];
}

function asStoreError(error: unknown): ServiceError {
  if (!(error instanceof ReplyError)) return storeAway();
  const options = { cause: plain(error) };
  return /\bOOM\b|No space left/.test(options.cause.message) ? storeFull("Redis", options) : storeAway(options);
}
