import { Command } from "commander";
import { messageOf } from "../errors.js";
import { VERSION } from "../version.js";
import type { ExperimentFlags } from "./experiment.js";
import type { ReportFlags } from "./report.js";
import { wholeNumber } from "./setting-kinds.js";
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
  .argument(
    "<file>",
    "xlsx, CSV, KML, GPX, GeoJSON, TSPLIB, an engine's matrix or a SolveRequest; - reads standard input",
  )
  .option(
    "--server <url>",
    "solve on this server, such as http://localhost:8080, instead of here; ROUNDSMAN_API_KEY holds its key",
  )
  .option("--algorithm <name>", "auto unless given")
  .option("--seed <number>", "with --evaluations, repeats the same tour")
  .option("--time-ms <ms>", "stop after this long")
  .option("--stall-ms <ms>", "stop after this long without an improvement")
  .option("--target-cost <cost>", "stop at a tour whose objective is at most this")
  .option("--target-gap <fraction>", "stop at a tour proven this near the best, such as 0.01")
  .option("--evaluations <count>", "stop after building or changing this many tours")
  .option("--threads <count>", "the most threads to use; 1 unless given")
  .option("--bound", "also compute a lower bound, and the gap to it")
  .option("--start <stop>", "the first stop, counted from 0")
  .option("--end <stop>", "the last stop; makes the route open")
  .option("--start-id <id>", "the first stop, by its id")
  .option("--end-id <id>", "the last stop, by its id")
  .option("--open", "do not return to the start")
  .option("--speed <speed>", "such as 36km/h or 25mph, or a number of metres a second; gives a schedule")
  .option("--service-time <time>", "for each stop that has none of its own, such as 3min")
  .option("--columns <roles>", "roles for headings, such as id:Ref,lat:North,lon:East; with no header, such as lat,lon")
  .option("--sheet <name>", "the workbook's sheet; by default, the one with the stops")
  .option("--date-order <order>", "DMY or MDY, for dates such as 03/04/2026")
  .option("--time-zone <zone>", "of dates with no offset, and of the clock times, such as Europe/Vienna")
  .option("--start-time <time>", "the clock at the start: a number, or a time such as 08:30 or 2026-03-28T08:30")
  .option("--objective <objective>", "COST unless given, or FINISH_TIME or DURATION")
  .option("--capacity <amounts>", "the most that may be aboard, in each measure, such as 800,12")
  .option("--break <break>", "a rest, such as 30min@11:30-13:30; may be repeated", (one, earlier?: string) =>
    earlier ? `${earlier},${one}` : one,
  )
  .option("--latest-start-time <time>", "the route may start as late as this")
  .option("--latest-finish-time <time>", "the route must be over by then")
  .option("--max-duration <time>", "from the start to the finish, such as 8h")
  .option("--max-driving-time <time>", "the most time on the road")
  .option("--max-distance <length>", "the most that the legs may add up to")
  .option("--skip-if-needed", "leave out the stops that do not fit")
  .option(
    "--roads <profile>",
    "drive on roads: a map file (.osm.pbf), an entry such as car=osrm:http://osrm:5000, or the name of a profile that is set up",
  )
  .option("--geometry", "on roads, give the tour its polyline")
  .option("--time-factor <factor>", "on roads, multiply the driving times by this")
  .option("--avoid <kinds>", "on roads, keep off ferries, tolls or motorways; commas between")
  .option("--max-snap-metres <metres>", "on roads, refuse a stop that is farther from one; 1000 unless given")
  .option("--cost-per-second <cost>", "on roads, the cost of time; with neither cost, a leg costs its seconds")
  .option("--cost-per-metre <cost>", "on roads, the cost of distance")
  .option(
    "--format <format>",
    "print the tour instead of the job: a driver's sheet in xlsx or html, or csv, geojson, gpx, kml, tsplib or svg",
  )
  .option("--infeasible", "with --format, print the tour even if it breaks a rule")
  .option("--name <name>", "a name for the instance")
  .action(async (file: string, flags: SolveFlags) => (await import("./solve.js")).solve(file, flags));

program
  .command("experiment")
  .description("run setups on instances, and keep each run's trace; the same command carries on after an interruption")
  .argument("<files...>", "instances: TSPLIB, OSRM tables or SolveRequests in JSON")
  .requiredOption("--out <folder>", "holds the plan and the traces")
  .option("--setups <names...>", "algorithms; paper means the 34 setups of the paper", ["paper"])
  .option("--runs <count>", "of each setup on each instance", wholeNumber(1, 10_000), 5)
  .option("--time-ms <ms>", "the budget of a run in time", wholeNumber(1))
  .option("--evaluations <count>", "the budget of a run in tours built or changed", wholeNumber(1))
  .option("--optima <file>", "a CSV table with the columns name and best; else the best tour found stands in")
  .option("--server <url>", "send the runs to this server instead of an embedded one; ROUNDSMAN_API_KEY holds its key")
  .option("--workers <count>", "runs at once; by default, as many as the service has workers", wholeNumber(1, 1024))
  .action(async (files: string[], flags: ExperimentFlags) =>
    (await import("./experiment.js")).experiment(files, flags),
  );

program
  .command("report")
  .description("turn an experiment into one HTML page and CSV tables")
  .argument("<folder>", "the experiment's folder")
  .option("--out <folder>", "where to write; by default, report in the experiment's folder")
  .option("--setups <names...>", "compare only these")
  .option("--show <names...>", "draw these; by default, the best of each family")
  .action(async (folder: string, flags: ReportFlags) => (await import("./report.js")).report(folder, flags));

try {
  await program.parseAsync();
} catch (error) {
  // Not through the console, which `serve` turns into its log.
  process.stderr.write(`roundsman: ${messageOf(error)}\n`);
  process.exitCode = 1;
}
