import { type Heuristic, heuristicStart, randomStart } from "../paper/construct/starts.js";
import { evolve } from "../paper/global/evolution.js";
import { populationAco } from "../paper/global/paco.js";
import { linKernighan } from "../paper/local/lin-kernighan.js";
import { mixed } from "../paper/local/mixed.js";
import { multiNeighborhoodSearch } from "../paper/local/mns.js";
import { withRestarts } from "../paper/local/restarts.js";
import { tabuSearch } from "../paper/local/tabu.js";
import type { LocalSearch, Run, Start } from "../paper/run.js";
import { heuristicSolver, searchSolver } from "../paper/solvers.js";
import { type Algorithm, decimal, type Param, population, type Values, whole } from "./algorithm.js";

const MAX_POPULATION = 100_000;

/** How the first tours are made. A name that begins with `h` uses the heuristics. */
interface StartChoice {
  readonly prefix: string;
  readonly description: string;
  readonly create: (run: Run) => Start;
}

const RANDOM: StartChoice = { prefix: "", description: "It starts from random tours.", create: randomStart };
const HEURISTIC: StartChoice = {
  prefix: "h",
  description: "It starts from the five construction heuristics.",
  create: heuristicStart,
};

/** The local search that a name's suffix stands for. */
interface LocalChoice {
  readonly suffix: string;
  readonly description: string;
  readonly params: readonly Param[];
  readonly create: (run: Run, value: Values) => LocalSearch;
}

const NO_SEARCH: LocalChoice = { suffix: "", description: "", params: [], create: () => (solution) => solution };
const LOCAL_SEARCHES: readonly LocalChoice[] = [
  { suffix: "-LK", description: "LK improves every new tour.", params: [], create: linKernighan },
  {
    suffix: "-MNS",
    description: "MNS improves every new tour.",
    params: [],
    create: (run) => multiNeighborhoodSearch(run),
  },
  {
    suffix: "-LK/MNS",
    description: "LK or MNS, drawn at random, improves every new tour: mostly MNS at first, and mostly LK later.",
    params: [whole("evenAfter", 100, 1, 1e9, "The number of tours after which LK is drawn as often as MNS.")],
    create: (run, value) => mixed(run, multiNeighborhoodSearch(run), linKernighan(run), value("evenAfter")),
  },
];

function evolution(start: StartChoice, local: LocalChoice, sign: "+" | ","): Algorithm {
  const isMemetic = local !== NO_SEARCH;
  const parentsCompete = sign === "+";
  return {
    pattern: `${start.prefix}${isMemetic ? "MA" : "EA"}(parents${sign}offspring)${local.suffix}`,
    description: [
      `${isMemetic ? "A memetic" : "An evolutionary"} algorithm with edge crossover and the four moves of MNS as mutations.`,
      `The next parents are the best of the offspring${parentsCompete ? " and their parents" : " alone"}.`,
      start.description,
      local.description,
    ].join(" "),
    sizes: [
      population("parents", isMemetic ? 16 : 128, 1, MAX_POPULATION, "μ"),
      population("offspring", isMemetic ? 64 : 256, 1, MAX_POPULATION, "λ"),
    ],
    params: [
      decimal("crossoverRate", isMemetic ? 1 : 1 / 3, 0, 1, "The share of offspring made by crossover, not mutation."),
      ...local.params,
    ],
    objection: (value) =>
      parentsCompete || value("parents") <= value("offspring")
        ? undefined
        : "with a comma, the parents are chosen from the offspring, and cannot outnumber them",
    bytesPerStop: (value) => 4 * (value("parents") + value("offspring")),
    create: (value) =>
      searchSolver(start.create, (run, first) =>
        evolve(run, first, local.create(run, value), {
          parents: value("parents"),
          offspring: value("offspring"),
          parentsCompete,
          crossoverRate: value("crossoverRate"),
        }),
      ),
  };
}

function colony(start: StartChoice, local: LocalChoice): Algorithm {
  return {
    pattern: `${start.prefix}PACO(population,ants)${local.suffix}`,
    description: [
      "Population-based ant colony optimization: the best ant of each round replaces the oldest tour.",
      start.description,
      local.description,
    ].join(" "),
    sizes: [
      population("population", 3, 1, MAX_POPULATION, "k"),
      population("ants", local === NO_SEARCH ? 25 : 10, 1, MAX_POPULATION, "m"),
    ],
    params: [
      decimal("alpha", 1, 0, 5, "The power of a leg's pheromone in its appeal."),
      whole("beta", 5, 0, 10, "The power of a leg's nearness in its appeal."),
      decimal("q0", 0.9, 0, 1, "How often an ant takes the most appealing leg, rather than drawing one."),
      ...local.params,
    ],
    bytesPerStop: (value) => 8 * value("population"),
    create: (value) =>
      searchSolver(start.create, (run, first) =>
        populationAco(run, first, local.create(run, value), {
          population: value("population"),
          ants: value("ants"),
          alpha: value("alpha"),
          beta: value("beta"),
          q0: value("q0"),
        }),
      ),
  };
}

const HEURISTICS: Record<Heuristic, string> = {
  "greedy-edge": "takes the shortest legs that still fit",
  "double-mst": "walks round a minimum spanning tree",
  savings: "joins trips from a random depot, the largest saving first",
  "nearest-neighbor": "always goes on to the nearest stop, from a random one",
  "double-ended-nearest-neighbor": "grows a path at whichever end has the nearer stop, from a random one",
};

const RESTARTS = "From a random tour, and again after each shuffle of part of the best.";
const SIGNS = ["+", ","] as const;

const algorithms: readonly Algorithm[] = [
  {
    pattern: "LK",
    description: `Lin-Kernighan with first improvement, backtracking at two levels and no candidate sets. ${RESTARTS}`,
    create: () => searchSolver(randomStart, (run, start) => withRestarts(run, start, linKernighan(run))),
  },
  {
    pattern: "MNS",
    description: `Multi-Neighborhood Search: reversals, rotations and swaps, found in one scan and queued. ${RESTARTS}`,
    create: () => searchSolver(randomStart, (run, start) => withRestarts(run, start, multiNeighborhoodSearch(run))),
  },
  {
    pattern: "tabu",
    description:
      "Tabu search over the moves of MNS, from a random tour: a leg that was cut may not return for a while.",
    params: [
      decimal("tenure", 0.3, 0.001, 10, "The mean number of moves for which a leg is tabu, over the number of stops."),
    ],
    create: (value) => searchSolver(randomStart, (run, start) => tabuSearch(run, start, value("tenure"))),
  },
  ...[RANDOM, HEURISTIC].flatMap((start) => SIGNS.map((sign) => evolution(start, NO_SEARCH, sign))),
  ...[RANDOM, HEURISTIC].map((start) => colony(start, NO_SEARCH)),
  ...LOCAL_SEARCHES.flatMap((local) => SIGNS.map((sign) => evolution(HEURISTIC, local, sign))),
  ...LOCAL_SEARCHES.map((local) => colony(HEURISTIC, local)),
  ...Object.entries(HEURISTICS).map(([name, method]) => ({
    pattern: name,
    description: `Builds one tour, and ends: it ${method}.`,
    create: () => heuristicSolver(name as Heuristic),
  })),
];

/** The algorithms that Wu, Weise and Chiong (2015) compare, and those that they propose as future work. */
export const paperAlgorithms = algorithms.map((algorithm): Algorithm => ({ ...algorithm, needsSymmetry: true }));
