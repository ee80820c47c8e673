import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";

const MAIN = fileURLToPath(new URL("../dist/cli/main.js", import.meta.url));

/** Runs `roundsman serve` in a process of its own, on free ports and an empty store. */
export async function startService(): Promise<{ url: string; stop(): Promise<void> }> {
  const dataDir = mkdtempSync(join(tmpdir(), "roundsman-bench-"));
  const flags = ["--http-port", "0", "--grpc-port", "0", "--data-dir", dataDir, "--log-level", "info"];
  const child = spawn(process.execPath, [MAIN, "serve", ...flags], { stdio: ["ignore", "pipe", "inherit"] });
  const exited = once(child, "exit").finally(() => rmSync(dataDir, { recursive: true }));
  const [line] = await Promise.race([
    once(createInterface(child.stdout), "line"),
    exited.then(() => Promise.reject(new Error("the service did not start"))),
  ]);
  return {
    url: JSON.parse(line).url,
    async stop() {
      child.kill();
      await exited;
    },
  };
}
