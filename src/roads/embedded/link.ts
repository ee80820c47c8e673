import { type ChildProcess, fork } from "node:child_process";
import { messageOf, ServiceError } from "../../errors.js";
import { PACKAGE_ROOT } from "../../package-root.js";
import { EngineTrouble } from "../engine.js";
import type { EngineReply } from "../http.js";
import type { Action, ValhallaLink } from "../valhalla.js";
import type { Answer, Question } from "./child.js";
import { type MapReport, type MapSource, tilesOf } from "./tiles.js";

/** The path goes through dist/, since a child needs compiled code even when this module runs from src/. */
const CHILD_MODULE = new URL("dist/roads/embedded/child.js", PACKAGE_ROOT);
/** A map that could not be prepared is tried again after this long, as its disk may have room by then. */
const PREPARE_AGAIN_MS = 30_000;

interface OpenCall {
  readonly signal: AbortSignal;
  resolve(reply: EngineReply): void;
  reject(error: unknown): void;
}

/** Valhalla on a map file, in a child process that is started on demand and again after a crash. */
export class EmbeddedValhalla implements ValhallaLink {
  /** A matrix costs one search from each source, however many the targets are. So tiles are large. */
  readonly limits = { tileCells: 62_500, tilePlaces: 2000, routePlaces: 100 };
  readonly hasCarefulMatrix = true;
  private readonly closing = new AbortController();
  private readonly calls = new Map<number, OpenCall>();
  private tiles: Promise<string> | undefined;
  private failedAt: number | undefined;
  private child: ChildProcess | undefined;
  private lastId = 0;

  constructor(
    private readonly map: MapSource,
    private readonly report: MapReport,
  ) {}

  async ready(): Promise<void> {
    if (performance.now() > (this.failedAt ?? Infinity) + PREPARE_AGAIN_MS) this.tiles = undefined;
    await this.prepared;
  }

  async send(action: Action, body: object, signal: AbortSignal): Promise<EngineReply> {
    const tiles = await this.prepared;
    signal.throwIfAborted();
    this.closing.signal.throwIfAborted();
    const child = this.child ?? this.start(tiles);
    const id = ++this.lastId;
    // A call cannot be cancelled. The process is ended if one hangs, or if nobody waits for any.
    const onAbort = () => {
      const isWanted = [...this.calls.values()].some((call) => !call.signal.aborted);
      if (signal.reason instanceof EngineTrouble || !isWanted) this.end(child, "was restarted");
    };
    signal.addEventListener("abort", onAbort);
    child.channel?.ref();
    try {
      return await new Promise((resolve, reject) => {
        this.calls.set(id, { signal, resolve, reject });
        child.send({ id, action, body } satisfies Question);
      });
    } finally {
      signal.removeEventListener("abort", onAbort);
      this.calls.delete(id);
      // An idle engine does not keep the process alive.
      if (this.calls.size === 0) child.channel?.unref();
    }
  }

  async close(): Promise<void> {
    this.closing.abort();
    if (this.child !== undefined) this.end(this.child, "was stopped");
    await this.tiles?.catch(() => {});
  }

  private get prepared(): Promise<string> {
    this.tiles ??= this.prepare();
    return this.tiles;
  }

  private prepare(): Promise<string> {
    this.failedAt = undefined;
    return tilesOf(this.map, this.report, this.closing.signal).catch((error: unknown) => {
      this.failedAt = performance.now();
      if (!this.closing.signal.aborted) this.report.failure(this.map.file, messageOf(error));
      throw error instanceof ServiceError
        ? error
        : new EngineTrouble("could not prepare its map; the log has the cause", false);
    });
  }

  private start(tiles: string): ChildProcess {
    // The child gets none of the service's secrets, and none of its Node.js flags.
    const child = fork(CHILD_MODULE, [tiles], { env: {}, execArgv: [], stdio: ["ignore", "ignore", "ignore", "ipc"] });
    child.on("message", ({ id, ...reply }: Answer) => this.calls.get(id)?.resolve(reply));
    child.on("error", () => this.end(child, "could not be started"));
    child.on("exit", (code, signal) => this.end(child, `crashed (${signal ?? `exit code ${code}`})`));
    child.on("disconnect", () => child.ref());
    child.unref();
    this.child = child;
    return child;
  }

  private end(child: ChildProcess, cause: string): void {
    if (this.child !== child) return;
    this.child = undefined;
    child.kill("SIGKILL");
    for (const call of this.calls.values()) call.reject(new EngineTrouble(cause));
  }
}
