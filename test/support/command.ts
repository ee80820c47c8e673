import { spawn } from "node:child_process";
import { once } from "node:events";
import { fileURLToPath } from "node:url";
import { expect, onTestFinished } from "vitest";
import { restClient } from "./clients.js";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));

/** Starts `roundsman`. `ended` resolves to its exit code and all that it wrote. */
export function roundsman(args, { env = {}, input = "", nodeFlags = [], under = [] } = {}) {
  const options = { cwd: ROOT, env: { ...process.env, ...env } };
  const [program, ...flags] = [...under, process.execPath, ...nodeFlags, "dist/cli/main.js", ...args];
  const child = spawn(program, flags, options);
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

/** A server in a process of its own, with one worker and no warm-up. Settings have their names in `Settings`. */
export async function serve(settings, options = {}) {
  const variables = Object.entries({ httpPort: 0, workers: 1, warmUp: "off", ...settings }).map(([name, value]) => [
    `ROUNDSMAN_${name.replace(/[A-Z]/g, "_$&").toUpperCase()}`,
    String(value),
  ]);
  const env = Object.fromEntries(variables);
  const command = roundsman(["serve", "--grpc-port", "0"], {
    env,
    ...options,
  });
  await expect.poll(() => command.output.stdout).toMatch(/"ready"\}\n/);
  const { url } = JSON.parse(/^.*"listening"\}$/m.exec(command.output.stdout)[0]);
  return { ...command, url, rest: restClient(url) };
}
