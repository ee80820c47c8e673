import { benchCommand, runCommand } from "../../command.js";
import { type Replica, startRedis, startService } from "../../service.js";
import { takeOver, twoReplicas } from "./cluster.js";
import { besideLongJobs, besideUpload } from "./latency.js";
import { manyShortJobs, manyWatchers } from "./memory.js";

type Trial = (backendFlags: string[]) => Promise<string>;

const onOneReplica =
  (measure: (replica: Replica) => Promise<string>): Trial =>
  async (backendFlags) => {
    const replica = await startService(backendFlags);
    return measure(replica).finally(replica.stop);
  };

async function withRedis(measure: (url: string) => Promise<string>): Promise<string> {
  const redis = await startRedis();
  return measure(redis.url).finally(redis.stop);
}

const TRIALS: Record<string, Trial> = {
  busy: onOneReplica(besideLongJobs),
  upload: onOneReplica(besideUpload),
  watchers: onOneReplica(manyWatchers),
  "short-jobs": onOneReplica(manyShortJobs),
  replicas: () => withRedis(twoReplicas),
  "take-over": () => withRedis(takeOver),
};

const command = benchCommand(
  "pressure",
  "Measures latency, memory and scaling under load, on servers that it starts on loopback.",
)
  .argument("[trials...]", "which to run", Object.keys(TRIALS))
  .option("--redis", "use Redis also in the trials that have a single replica");

await runCommand(command, async () => {
  for (const name of command.processedArgs[0] as string[]) {
    const trial = TRIALS[name];
    if (trial === undefined)
      throw new Error(`there is no trial ${name}; choose from ${Object.keys(TRIALS).join(", ")}`);
    console.log(await (command.opts().redis ? withRedis((url) => trial(["--redis-url", url])) : trial([])));
  }
});
