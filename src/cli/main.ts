#!/usr/bin/env node
import { Command } from "commander";
import { messageOf } from "../errors.js";
import { VERSION } from "../version.js";
import { type Settings, settingOptions } from "./settings.js";
import type { SolveFlags } from "./solve.js";

const program = new Command("roundsman").description("A travelling-salesman service.").version(VERSION);

// Each command loads its own code, so that `solve` does not wait for the servers' libraries.
const serveCommand = program
  .command("serve")
  .description("serve the API over REST and gRPC")
  .action(async (settings: Settings) => (await import("./serve.js")).serve(settings));
for (const option of settingOptions()) serveCommand.addOption(option);

program
  .command("solve")
  .description("solve one instance and print the job as JSON; Ctrl-C prints the best tour so far")
  .argument("<file>", "TSPLIB, an OSRM table or a SolveRequest in JSON; - reads standard input")
  .option("--server <url>", "solve on this server, such as http://localhost:8080, instead of here")
  .option("--algorithm <name>", "auto unless given")
  .option("--seed <number>", "with --evaluations, repeats the same tour")
  .option("--time-ms <ms>", "stop after this long")
  .option("--stall-ms <ms>", "stop after this long without an improvement")
  .option("--target-cost <cost>", "stop at a tour that costs at most this")
  .option("--evaluations <count>", "stop after building or changing this many tours")
  .option("--start <stop>", "the first stop, counted from 0")
  .option("--end <stop>", "the last stop; makes the route open")
  .option("--open", "do not return to the start")
  .option("--name <name>", "a name for the instance")
  .action(async (file: string, flags: SolveFlags) => (await import("./solve.js")).solve(file, flags));

try {
  await program.parseAsync();
} catch (error) {
  console.error(`roundsman: ${messageOf(error)}`);
  process.exitCode = 1;
}
