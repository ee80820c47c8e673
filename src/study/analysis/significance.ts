import { mapValues } from "./curves.js";
import { mannWhitney } from "./statistics.js";
import { bySetup, type StudiedRun, timeToReach } from "./study.js";

export const SIGNIFICANCE = 0.02;

/** The results of a run that the tests compare. Lower is better. */
export const OUTCOMES = {
  "end error": (run: StudiedRun) => run.endError,
  "time to the optimum": (run: StudiedRun) => timeToReach(run, 0, "AT"),
};
export type Outcome = keyof typeof OUTCOMES;

export interface PairTest {
  readonly first: string;
  readonly second: string;
  readonly u: number;
  readonly p: number;
  /** Set where `p` is below the corrected level. */
  readonly winner: string | undefined;
}

/** Bonferroni's correction: the level is shared among all pairs. */
export function correctedLevel(setupCount: number): number {
  return SIGNIFICANCE / Math.max(1, (setupCount * (setupCount - 1)) / 2);
}

export function testAllPairs(runs: readonly StudiedRun[], outcome: Outcome): PairTest[] {
  const samples = [...mapValues(bySetup(runs), (own) => own.map(OUTCOMES[outcome]))];
  return samples.flatMap(([first, firstValues], index) =>
    samples.slice(index + 1).map(([second, secondValues]) => {
      const { u, p } = mannWhitney(firstValues, secondValues);
      const better = 2 * u < firstValues.length * secondValues.length ? first : second;
      return { first, second, u, p, winner: p < correctedLevel(samples.length) ? better : undefined };
    }),
  );
}

export function tally(tests: readonly PairTest[], setup: string): { wins: number; losses: number } {
  const decided = tests.filter(({ first, second, winner }) => winner && (first === setup || second === setup));
  const wins = decided.filter(({ winner }) => winner === setup).length;
  return { wins, losses: decided.length - wins };
}
