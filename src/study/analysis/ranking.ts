import { mean, median, ranksOf } from "./statistics.js";

export interface Comparison {
  readonly title: string;
  /** Each setup's score; lower is better. A setup that is missing takes no part. */
  readonly scores: ReadonlyMap<string, number>;
}

export interface Standing {
  readonly setup: string;
  /** From 1. Setups that tie share the better place. */
  readonly place: number;
  readonly medianRank: number;
  /** Its rank in each comparison, by the comparison's title. */
  readonly ranks: ReadonlyMap<string, number>;
}

/**
 * Orders the setups by the median of their ranks, then by the mean. A comparison in which all tie is left out:
 * it would only pull every median to the middle.
 */
export function rankSetups(setups: readonly string[], comparisons: readonly Comparison[]): Standing[] {
  const ranksBySetup = new Map(setups.map((setup) => [setup, new Map<string, number>()]));
  for (const { title, scores } of comparisons) {
    if (new Set(scores.values()).size < 2) continue;
    const ranks = ranksOf([...scores.values()]);
    for (const [index, setup] of [...scores.keys()].entries()) ranksBySetup.get(setup)!.set(title, ranks[index]!);
  }
  const standings = [...ranksBySetup].map(([setup, ranks]) => {
    const all = ranks.size > 0 ? [...ranks.values()] : [1];
    return { setup, ranks, medianRank: median(all), meanRank: mean(all) };
  });
  const compare = (a: (typeof standings)[number], b: typeof a) =>
    a.medianRank - b.medianRank || a.meanRank - b.meanRank;
  return standings
    .sort(compare)
    .map((standing) => ({ ...standing, place: 1 + standings.findIndex((other) => compare(other, standing) === 0) }));
}
