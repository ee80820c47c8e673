import { siteKey, type Task, type VroomDay } from "./day.js";

/**
 * VROOM's window bounds the start of a set-up, which is waived after a task at the same place. Our set-up is part of a leg,
 * and our window bounds the service. For a task alone at its place, adding the set-up to the service is exact. For tasks
 * that share a place no translation is, so there are several:
 *
 * - `hopeful` puts set-ups on the legs, and closes windows that much later. It loses no route, but may find a late one.
 * - `onLegs` is the same with the windows as sent.
 * - `careful` does that only for tasks with no window. It is late only where two places lie no time apart.
 * - `unshared` has every task pay its set-up, and is never late.
 */
export type SetupModel = "hopeful" | "onLegs" | "careful" | "unshared";

/** Returns the function that gives the times of a task's stop. */
export function timesUnder(model: SetupModel, { tasks, start }: VroomDay) {
  const counts = new Map(start === undefined ? [] : [[siteKey(start), 1]]);
  for (const task of tasks) counts.set(siteKey(task), (counts.get(siteKey(task)) ?? 0) + 1);
  return (task: Task) => {
    const { setup, service, time_windows: windows = [] } = task;
    const mayShare = model === "careful" ? windows.length === 0 && start !== undefined : model !== "unshared";
    const setupTime = mayShare && counts.get(siteKey(task))! > 1 ? setup : 0;
    const grace = model === "hopeful" ? setupTime : 0;
    return {
      setupTime,
      serviceTime: service + setup - setupTime,
      windows: windows.map(([earliest, latest]) => ({ earliest, latest: latest + grace })),
    };
  };
}
