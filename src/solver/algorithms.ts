import { badField, quote } from "../errors.js";
import { auto, clk, TUNED } from "./auto.js";
import type { Solver } from "./context.js";

/** A setting that takes whole numbers. */
export interface Param {
  readonly name: string;
  readonly description: string;
  readonly defaultValue: number;
  readonly min: number;
  readonly max: number;
}

export interface Algorithm {
  readonly name: string;
  readonly description: string;
  readonly params: readonly Param[];
  /** `value` gives a param's checked value by its name. */
  create(value: (param: string) => number): Solver;
}

export const algorithms: readonly Algorithm[] = [
  {
    name: "auto",
    description: "The default. Exact on tiny instances, and chained Lin-Kernighan with tuned settings on the rest.",
    params: [],
    create: () => auto,
  },
  {
    name: "CLK",
    description:
      "Chained Lin-Kernighan: a greedy tour, Or-opt moves over candidate lists, and local double-bridge kicks. " +
      "On asymmetric costs its moves reverse nothing.",
    params: [
      {
        name: "candidates",
        description: "Nearest neighbours on each stop's candidate list. Up to eight more are added to bridge clusters.",
        defaultValue: TUNED.candidates,
        min: 2,
        max: 32,
      },
      {
        name: "depth",
        description: "The most reversals in one move. On asymmetric costs, a swap of two stretches counts as two.",
        defaultValue: TUNED.depth,
        min: 2,
        max: 100,
      },
      {
        name: "walk",
        description: "The longest random walk between the cuts of a kick. Longer walks spread it wider.",
        defaultValue: TUNED.walk,
        min: 1,
        max: 1000,
      },
    ],
    create: (value) => (context) =>
      clk(context, { candidates: value("candidates"), depth: value("depth"), walk: value("walk") }),
  },
];

export interface ChosenAlgorithm {
  /** As the table spells it. */
  readonly name: string;
  /** One of a fixed few, and so fit for a metric's label. */
  readonly family: string;
  readonly solver: Solver;
}

export function chooseAlgorithm(requested: string, params: Readonly<Record<string, number>>): ChosenAlgorithm {
  const wanted = requested.trim().toLowerCase() || "auto";
  const algorithm = algorithms.find(({ name }) => name.toLowerCase() === wanted);
  if (algorithm === undefined) {
    const known = algorithms.map(({ name }) => name).join(", ");
    throw badField("algorithm", `there is no algorithm ${quote(requested)}; choose one of ${known}`);
  }
  for (const [name, value] of Object.entries(params)) checkParam(algorithm, name, value);
  const value = (name: string) => params[name] ?? algorithm.params.find((param) => param.name === name)!.defaultValue;
  return { name: algorithm.name, family: algorithm.name, solver: algorithm.create(value) };
}

function checkParam(algorithm: Algorithm, name: string, value: number): void {
  const param = algorithm.params.find((known) => known.name === name);
  if (param === undefined) {
    const known = algorithm.params.map((known) => known.name).join(", ") || "none";
    throw badField("params", `${algorithm.name} has no param ${quote(name)}; it takes ${known}`);
  }
  if (!Number.isInteger(value) || value < param.min || value > param.max) {
    const field = `params.${name}`;
    throw badField(field, `${field} must be a whole number from ${param.min} to ${param.max}, not ${value}`);
  }
}
