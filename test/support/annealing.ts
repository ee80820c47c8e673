import { vi } from "vitest";
import { hasOrderRules } from "../../src/problem/relax.js";
import { auto } from "../../src/solver/auto/plan.js";
import { tunedAlgorithms } from "../../src/solver/catalogue/tuned.js";
import { solveConstrained } from "../../src/solver/constrained/solve-constrained.js";
import { solveHere } from "./in-thread.js";

/** Small instances are solved exactly, so the search for larger ones would otherwise never be held to every order. */
export function solveByAnnealing(request, solve = solveHere) {
  const annealing = (context) => (hasOrderRules(context.problem) ? solveConstrained(context, 1) : auto(context));
  const entry = tunedAlgorithms.find(({ pattern }) => pattern === "auto");
  const create = vi.spyOn(entry, "create").mockReturnValue(annealing);
  try {
    return solve(request);
  } finally {
    create.mockRestore();
  }
}
