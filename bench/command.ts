import { Command } from "commander";
import { messageOf } from "../src/errors.js";
import { TimedClient } from "./client.js";
import { startService } from "./service.js";

export interface CommonFlags {
  readonly server?: string;
  readonly data: string;
  readonly seeds: number;
}

export const numbers = (list: string) => list.split(",").map(Number);

/** The command line of the benchmark that `main.ts` lists under `name`. */
export function benchCommand(name: string, description: string): Command {
  return new Command(`npm run bench -- ${name}`).description(description);
}

/** A `benchCommand` with the `CommonFlags`, for a benchmark that sends instances to one service. */
export function solvingCommand(name: string, description: string): Command {
  return benchCommand(name, description)
    .option("--server <url>", "a running service; without it, one is started")
    .option("--data <folder>", "holds folders of instances, each with a best-known.csv", "../shared/data")
    .option("--seeds <count>", "runs of each instance", Number, 3);
}

/** Reads the command line and runs `work`. A failure ends the process, and with it the servers that it started. */
export async function runCommand(command: Command, work: () => Promise<void>): Promise<void> {
  command.parse();
  // Ctrl-C arrives twice, from the terminal and from `main.ts`, so the handler must outlast the first.
  for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => process.exit(1));
  await work().catch((error: unknown) => {
    console.error(`bench: ${messageOf(error)}`);
    process.exit(1);
  });
}

/** Runs a `solvingCommand` against its `--server`, or against a service that is started for it. */
export function runBench(command: Command, measure: (client: TimedClient) => Promise<void>): Promise<void> {
  return runCommand(command, async () => {
    const { server } = command.opts<CommonFlags>();
    const service = server === undefined ? await startService() : { url: server, stop: () => {} };
    await measure(new TimedClient(service.url)).finally(service.stop);
  });
}
