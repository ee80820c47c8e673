const MB = 1e6;

/** The sum of a metric over all its labels. Give `name` without the prefix `roundsman_`. */
export async function readMetric(url: string, name: string): Promise<number> {
  const text = await (await fetch(new URL("/metrics", url))).text();
  const series = [...text.matchAll(new RegExp(`^roundsman_${name}(?:\\{.*\\})? (\\S+)`, "gm"))];
  if (series.length === 0) throw new Error(`${url} has no metric ${name}`);
  return series.reduce((sum, [, value]) => sum + Number(value), 0);
}

export const residentMb = async (url: string) => (await readMetric(url, "process_resident_memory_bytes")) / MB;
export const peakMb = async (url: string) => (await readMetric(url, "process_peak_resident_memory_bytes")) / MB;

export function percentile(values: readonly number[], share: number): number {
  return values.toSorted((a, b) => a - b)[Math.max(0, Math.ceil(share * values.length) - 1)] ?? Number.NaN;
}

export async function msOf(work: () => Promise<unknown>): Promise<number> {
  const startedAt = performance.now();
  await work();
  return performance.now() - startedAt;
}
