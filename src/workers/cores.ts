import { readFileSync } from "node:fs";
import { availableParallelism } from "node:os";

/** Node 20 counts the machine's cores even in a container that may use only a few. */
export function availableCores(read: (path: string) => string = readOrEmpty): number {
  const version2 = read("/sys/fs/cgroup/cpu.max");
  const version1 = ["quota", "period"].map((part) => read(`/sys/fs/cgroup/cpu/cpu.cfs_${part}_us`));
  const [quota, period] = version2 === "" ? version1 : version2.split(" ");
  // No quota is written "max" or -1.
  const share = Number(quota) / Number(period);
  return Math.min(availableParallelism(), share > 0 ? Math.ceil(share) : Infinity);
}

function readOrEmpty(path: string): string {
  try {
    return readFileSync(path, "utf8");
  } catch {
    return "";
  }
}
