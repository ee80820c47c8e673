import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { RoundsmanClient } from "../src/client/client.js";
import { freePort, Restartable } from "./processes.js";

export const MAIN = fileURLToPath(new URL("../dist/cli/main.js", import.meta.url));

export interface Server {
  readonly url: string;
  readonly process: Restartable;
  readonly folder: string;
  /** Stops the process and removes its data. */
  stop(): Promise<void>;
}

export interface Replica extends Server {
  readonly grpcAddress: string;
  readonly client: RoundsmanClient;
}

/** Runs `roundsman serve` in a process of its own, on free ports and an empty folder. */
export async function startService(flags: readonly string[] = [], keeps?: (line: string) => boolean): Promise<Replica> {
  const [http, grpc] = [await freePort(), await freePort()];
  const server = await startIn((folder) => {
    const own = ["--http-port", `${http}`, "--grpc-port", `${grpc}`, "--data-dir", folder, "--log-level", "info"];
    return new Restartable([process.execPath, MAIN, "serve", ...own, ...flags], /"msg":"ready"/, keeps);
  });
  const url = `http://127.0.0.1:${http}`;
  return { url, grpcAddress: `127.0.0.1:${grpc}`, client: new RoundsmanClient(url), ...server };
}

/** Runs `redis-server` as docs/operations.md advises. `fill` may put files in its folder first. */
export async function startRedis(flags: readonly string[] = [], fill?: (folder: string) => void): Promise<Server> {
  const port = await freePort();
  const server = await startIn((folder) => {
    fill?.(folder);
    const own = ["--bind", "127.0.0.1", "--port", `${port}`, "--dir", folder, "--save", ""];
    const durable = ["--appendonly", "yes", "--appendfsync", "always"];
    return new Restartable(["redis-server", ...own, ...durable, ...flags], /Ready to accept connections/);
  });
  return { url: `redis://127.0.0.1:${port}`, ...server };
}

async function startIn(create: (folder: string) => Restartable): Promise<Omit<Server, "url">> {
  const folder = mkdtempSync(join(tmpdir(), "roundsman-"));
  const child = create(folder);
  const stop = () => child.stop().finally(() => rmSync(folder, { recursive: true, force: true }));
  await child.start().catch((error: unknown) => stop().finally(() => Promise.reject(error)));
  return { process: child, folder, stop };
}
