import { readFileSync } from "node:fs";
import { availableParallelism } from "node:os";

/** The cores that this process may use. Node 20 ignores a container's CPU quota, so it is read from the cgroup. */
export function availableCores(read: (path: string) => string = readOrEmpty): number {
  const version2 = read("/sys/fs/cgroup/cpu.max");
  const version1 = ["quota", "period"].map((part) => read(`/sys/fs/cgroup/cpu/cpu.cfs_${part}_us`));
  const [quota, period] = version2 === "" ? version1 : version2.split(" ");
  // Without a quota, the file holds "max" or -1, and `share` is NaN or negative.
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
