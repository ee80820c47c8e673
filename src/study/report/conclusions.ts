import { type Analysis, endResults, percent } from "../analysis/analyse.js";
import { errorAt, mapValues } from "../analysis/curves.js";
import { correctedLevel, tally } from "../analysis/significance.js";
import { mannWhitney, median } from "../analysis/statistics.js";
import { byInstance, byScale, bySetup, type StudiedRun } from "../analysis/study.js";

const MOST_NAMED = 3;
const list = new Intl.ListFormat("en-GB");

/** The findings, a sentence or two each. */
export function conclusionsOf(analysis: Analysis): string[] {
  const { study, ends } = analysis;
  const solving = leaders(mapValues(ends, ({ solved }) => -solved));
  const ending = leaders(mapValues(ends, ({ mean }) => mean));
  const optima =
    solving.score < 0
      ? `${solving.names} reached the optimum most often, in ${percent(-solving.score, 0)} of runs.`
      : "No run reached the optimum.";
  return [
    overall(analysis),
    `${ending.names} ended with the shortest tours, on average ${percent(ending.score)} over the optimum. ${optima}`,
    ...overTime(study.runs),
    ...overScales(study.runs),
    ...certainty(analysis),
    ...caveats(analysis),
  ];
}

function overall({ ranking }: Analysis): string {
  const { names } = leaders(new Map(ranking.map(({ setup, place }) => [setup, place])));
  const followers = ranking.filter(({ place }) => place > 1).map(({ setup }) => setup);
  const next = followers.length > 0 ? `, ahead of ${list.format(followers.slice(0, MOST_NAMED))}` : "";
  const last = followers.length > MOST_NAMED ? ` ${followers.at(-1)} did worst.` : "";
  return `${names} did best over the whole course of a run${next}.${last}`;
}

function leaders(scores: ReadonlyMap<string, number>): { names: string; score: number } {
  const score = Math.min(...scores.values());
  const tied = [...scores.keys()].filter((setup) => scores.get(setup) === score);
  return { names: tied.length > MOST_NAMED ? `${tied[0]} and ${tied.length - 1} others` : list.format(tied), score };
}

/** Who leads after a tenth of the longest run. */
function overTime(runs: readonly StudiedRun[]): string[] {
  const longest = runs.reduce((most, { spent }) => Math.max(most, spent.AT), 0);
  const time = Number((longest / 10).toPrecision(1));
  const { names, score } = leaders(
    mapValues(bySetup(runs), (own) => median(own.map((run) => errorAt(run, time, "AT")))),
  );
  return score < Infinity ? [`Early on, after ${time} ms, ${names} led with a median error of ${percent(score)}.`] : [];
}

function overScales(runs: readonly StudiedRun[]): string[] {
  const winners = [...byScale(runs)].map(([scale, group]) => ({
    scale,
    ...leaders(mapValues(bySetup(group), (own) => endResults(own).mean)),
  }));
  if (winners.length === 1) return [];
  if (winners.every(({ names }) => names === winners[0]!.names))
    return [`${winners[0]!.names} ended best at every size.`];
  return [`Size matters. ${winners.map(({ scale, names }) => `With ${scale}, ${names} ended best.`).join(" ")}`];
}

function certainty({ study, ranking, tests }: Analysis): string[] {
  const others = study.setups.length - 1;
  if (others === 0) return [];
  const { setup } = ranking[0]!;
  const { wins, losses } = tally(tests.find(({ outcome }) => outcome === "end error")!.pooled, setup);
  const sentences = [
    `At the end, ${setup} is significantly better than ${wins} of the ${others} other setups, and worse than ${losses}. ` +
      "Other differences may be chance.",
  ];
  const runCount = Math.max(...[...byInstance(study.runs).values()].map(({ length }) => length)) / study.setups.length;
  const apart = Array.from({ length: 2 * runCount }, (_, i) => i);
  if (mannWhitney(apart.slice(0, runCount), apart.slice(runCount)).p >= correctedLevel(study.setups.length)) {
    sentences.push(
      `With ${runCount} runs an instance and ${others + 1} setups, only the tests on all instances together can show a difference.`,
    );
  }
  return sentences;
}

function caveats({ study: { instances, runs, plannedRunCount } }: Analysis): string[] {
  const unknown = instances.filter(({ optimum }) => optimum === undefined).map(({ name }) => name);
  const beaten = instances
    .filter(({ optimum, best }) => optimum !== undefined && best < optimum)
    .map(({ name }) => name);
  return [
    unknown.length > 0 && `No optimum was given for ${list.format(unknown)}, so the best tour found stands in.`,
    beaten.length > 0 && `A run beat the cost given for ${list.format(beaten)}, and its tour stands in.`,
    runs.length < plannedRunCount &&
      `The experiment is unfinished: this covers ${runs.length} of ${plannedRunCount} runs.`,
  ].filter((sentence) => sentence !== false);
}
