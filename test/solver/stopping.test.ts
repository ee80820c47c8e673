import { expect, onTestFinished, test } from "vitest";
import { solveHere } from "../support/in-thread.js";
import { expectHonestTour, randomMatrix, randomStops } from "../support/instances.js";

/** Each stage by a function that is on the stack while it runs. The first that matches counts. */
const STAGES = {
  "branch and bound": "BranchAndBound.explore",
  bound: "Proof.prove",
  assignment: "Assignment.solve",
  ascent: "alphaCandidates",
  "initial tours": "initialTour",
  elite: "Elite.absorb",
  crossover: "Population.mate",
  kicks: "ChainedLinKernighan.kickUntil",
  descent: "Descent.descend",
  candidates: "Candidates",
  greedy: "greedyTour",
};
const FIRST = ["candidates", "descent"];
const EAX = [...FIRST, "ascent", "initial tours", "elite", "crossover"];
const points = { stops: randomStops(400) };
const asymmetric = { matrix: randomMatrix(160) };

/** The stage of each poll in a whole run. */
function stagesByPoll(request) {
  const { stackTraceLimit } = Error;
  Error.stackTraceLimit = 30;
  onTestFinished(() => void Object.assign(Error, { stackTraceLimit }));
  const stages = [];
  const isCancelled = () => {
    const { stack } = new Error();
    stages.push(Object.keys(STAGES).find((stage) => stack.includes(STAGES[stage])));
    return false;
  };
  solveHere(request, { isCancelled });
  return stages;
}

test.each([
  ["auto", "points", points, 12_000, [...EAX, "greedy", "kicks"]],
  ["auto", "an asymmetric matrix", asymmetric, 5000, [...EAX, "assignment"]],
  ["CLK", "points", points, 1500, [...FIRST, "greedy", "kicks"]],
  ["CLK", "an asymmetric matrix", asymmetric, 1500, [...FIRST, "kicks"]],
  ["EAX", "points", points, 4000, EAX],
  ["EAX", "an asymmetric matrix", asymmetric, 3000, [...EAX, "assignment"]],
  ["branch-and-bound", "points", { stops: randomStops(90) }, 1500, ["bound", "branch and bound"]],
])("%s on %s can be stopped at every stage, and keeps a true tour", (algorithm, _, instance, evaluations, expected) => {
  const request = { instance, algorithm, seed: 1, limits: { evaluations, timeMs: 3.6e6 } };
  const stages = stagesByPoll(request);
  expect([...new Set(stages)]).toEqual(expect.arrayContaining(expected));
  for (const stage of expected) {
    const allowed = stages.indexOf(stage);
    let polls = 0;
    const result = solveHere(request, { isCancelled: () => ++polls > allowed });
    expect([stage, result.stopReason, polls]).toEqual([stage, "INTERRUPTED", allowed + 1]);
    expectHonestTour(instance, result);
  }
});
