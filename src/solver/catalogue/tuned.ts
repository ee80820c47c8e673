import { auto, clk, TUNED } from "../auto.js";
import { type Algorithm, whole } from "./algorithm.js";

export const tunedAlgorithms: readonly Algorithm[] = [
  {
    pattern: "auto",
    description: "The default. Exact on tiny instances, and chained Lin-Kernighan with tuned settings on the rest.",
    create: () => auto,
  },
  {
    pattern: "CLK",
    description:
      "Chained Lin-Kernighan: a greedy tour, Or-opt moves over candidate lists, and local double-bridge kicks. " +
      "On asymmetric costs its moves reverse nothing.",
    params: [
      whole(
        "candidates",
        TUNED.candidates,
        2,
        32,
        "Nearest neighbours on a candidate list. Up to eight more bridge clusters.",
      ),
      whole("depth", TUNED.depth, 2, 100, "The most reversals in one move. A swap of two stretches counts as two."),
      whole("walk", TUNED.walk, 1, 1000, "The longest random walk between the cuts of a kick."),
    ],
    create: (value) => (context) =>
      clk(context, { candidates: value("candidates"), depth: value("depth"), walk: value("walk") }),
  },
];
