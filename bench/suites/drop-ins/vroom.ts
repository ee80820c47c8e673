import { spawnSync } from "node:child_process";
import { isDeepStrictEqual } from "node:util";
import { randomVroomRequest } from "./vroom-requests.js";

interface Step {
  readonly type: string;
  readonly id?: number;
  readonly arrival: number;
  readonly waiting_time: number;
}

interface Reply {
  readonly summary: Record<string, unknown> & {
    priority: number;
    unassigned: number;
    cost: number;
    violations: unknown[];
  };
  readonly routes: readonly { steps: readonly Step[] }[];
}

const INTERNAL_ERROR = 1;
const TASKS = ["job", "pickup", "delivery"];
const SUMS = ["distance", "setup", "service", "priority", "delivery", "pickup", "unassigned"];
/** Plan mode rounds these, where VROOM's search cuts them. */
const ROUNDED_SUMS = ["cost", "duration"];
/** For a vehicle with no window, plan mode guesses too short a day. */
const LONG_SHIFT = [0, 40_000];

/** Undefined if VROOM crashes, as 1.14 does on some requests with priorities. */
export function askVroom(executable: string, request: object, ...flags: string[]): Reply | undefined {
  const input = JSON.stringify(request);
  const { stdout, status, signal } = spawnSync(executable, ["-t", "1", ...flags], { input, encoding: "utf8" });
  if (signal !== null || status === INTERNAL_ERROR) return undefined;
  if (status !== 0) throw new Error(`VROOM failed: ${stdout}`);
  return JSON.parse(stdout);
}

export async function askService(url: string, request: object): Promise<Reply> {
  const response = await fetch(url, { method: "POST", body: JSON.stringify(request) });
  if (!response.ok) throw new Error(`the service refused a VROOM request: ${await response.text()}`);
  return (await response.json()) as Reply;
}

/** What VROOM's plan mode finds wrong with a reply, and the route's cost by its own sums. */
function judge(executable: string, request: ReturnType<typeof randomVroomRequest>, { routes, summary }: Reply) {
  if (routes.length === 0) return { faults: [], cost: 0 };
  const { time_window = LONG_SHIFT, ...vehicle } = request.vehicles[0]!;
  // Plan mode keeps the tasks' times as given. They are cut to seconds, so with a speed factor it finds its own.
  const steps = routes[0]!.steps.map(({ type, id, arrival, waiting_time }) => ({
    type,
    id,
    service_at: TASKS.includes(type) && vehicle.speed_factor === undefined ? arrival + waiting_time : undefined,
  }));
  const names = steps.map(({ type, id }) => `${type} ${id}`);
  if (new Set(names).size < names.length) return { faults: ["a step is repeated"], cost: Infinity };
  const found = askVroom(executable, { ...request, vehicles: [{ ...vehicle, time_window, steps }] }, "-c")?.summary;
  if (found === undefined) return { faults: ["plan mode failed"], cost: Infinity };
  const faults = [
    ...found.violations.map((violation) => JSON.stringify(violation)),
    ...SUMS.filter((name) => !isDeepStrictEqual(found[name], summary[name])),
    ...ROUNDED_SUMS.filter((name) => !(Math.abs(Number(found[name]) - Number(summary[name])) <= 1)),
  ];
  return { faults, cost: found.cost };
}

/** Throws on a wrong route of ours. Goes on until `count` have been ranked beside a sound one of VROOM's. */
export async function checkWithVroom(executable: string, url: string, count: number) {
  const seeds = { better: [] as number[], same: [] as number[], worse: [] as number[], unsound: [] as number[] };
  for (let seed = 1; seed <= count + seeds.unsound.length; seed++) {
    const request = randomVroomRequest(seed);
    const [ours, theirs] = [await askService(url, request), askVroom(executable, request)];
    const [onOurs, onTheirs] = [judge(executable, request, ours), theirs && judge(executable, request, theirs)];
    if (onOurs.faults.length > 0)
      throw new Error(`seed ${seed}: VROOM finds fault with our route: ${onOurs.faults.join(", ")}`);
    if (onTheirs?.faults.length !== 0) {
      seeds.unsound.push(seed);
      continue;
    }
    const [one, other] = [ours.summary, theirs!.summary];
    // Each way of summing may round an equal cost one unit apart, so they must agree on a difference.
    const [told, found] = [one.cost - other.cost, onOurs.cost - onTheirs.cost];
    const loss = other.priority - one.priority || one.unassigned - other.unassigned || (told * found > 0 ? found : 0);
    seeds[loss < 0 ? "better" : loss > 0 ? "worse" : "same"].push(seed);
  }
  return seeds;
}
