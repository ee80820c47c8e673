import { spawn } from "node:child_process";
import { once } from "node:events";
import { fileURLToPath } from "node:url";
import { expect, onTestFinished } from "vitest";
import { restClient } from "./clients.js";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));

/** Starts `roundsman`. `ended` resolves to its exit code and all that it wrote. */
export function roundsman(args, { env = {}, input = "", nodeFlags = [] } = {}) {
  const options = { cwd: ROOT, env: { ...process.env, ...env } };
  const child = spawn(process.execPath, [...nodeFlags, "dist/cli/main.js", ...args], options);
  const output = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"]) {
    child[name].setEncoding("utf8").on("data", (text) => {
      output[name] += text;
    });
  }
  child.stdin.end(input);
  const ended = once(child, "close").then(([code]) => ({ code, ...output }));
  onTestFinished(async () => {
    child.kill("SIGKILL");
    await ended;
  });
  return { child, output, ended };
}

export async function serveIn(dataDir) {
  const env = { ROUNDSMAN_HTTP_PORT: "0", ROUNDSMAN_DATA_DIR: dataDir };
  const command = roundsman(["serve", "--grpc-port", "0", "--workers", "1"], { env });
  await expect.poll(() => command.output.stdout).toContain("listening");
  const { url } = JSON.parse(command.output.stdout.split("\n")[0]);
  return { ...command, url, rest: restClient(url) };
}
