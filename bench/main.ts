/** The list of benchmarks. Each is a program in `suites/`; the files beside this one are the support that they share. */
import { Command } from "commander";

const BENCHMARKS = [
  ["peers", "peers/main.ts", "tour quality beside LKH, linkern and VROOM"],
  ["quality", "quality.ts", "tour quality and punctuality under time limits"],
  ["unlimited", "unlimited.ts", "tour quality and time of requests that set no limit"],
  ["start-up", "start-up.ts", "the time to a first tour from a cold start, and idle memory"],
  ["optima", "optima.ts", "how many instances end at their optimum within a minute"],
  ["threads", "threads.ts", "tour quality on one thread and on two"],
  ["bound", "bound.ts", "how close the lower bound comes to the best known tour"],
  ["scale", "scale.ts", "set-up time and memory, up to a million stops"],
  ["reading", "reading.ts", "how the time to read a file grows with its rows"],
  ["rules", "rules/main.ts", "tour quality on published instances with rules"],
  ["days", "days/main.ts", "route quality of a driver's day, beside PyVRP and VROOM"],
  ["roads", "roads.ts", "how much longer the straight-line order drives, and fetching times"],
  ["drop-ins", "drop-ins/main.ts", "/trip and VROOM's route beside the originals"],
  ["faults", "faults/main.ts", "stored jobs while replicas and the store fail"],
  ["overload", "overload.ts", "tours and waiting at three times capacity"],
  ["pressure", "pressure/main.ts", "latency, memory and scaling of a busy service"],
  ["load", "load/main.ts", "throughput and refusals at a set rate of requests"],
  ["dashboard", "dashboard.ts", "frame times of the map in Chromium"],
] as const;

const program = new Command("npm run bench --")
  .usage("<name> [options]")
  .description("Runs one benchmark. Add --help after its name for its options.")
  .commandsGroup("Benchmarks:")
  .helpCommand(false)
  .executableDir(`${import.meta.dirname}/suites`)
  .showHelpAfterError();
for (const [name, executableFile, summary] of BENCHMARKS) program.command(name, summary, { executableFile });
program.parse();
