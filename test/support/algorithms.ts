import { listAlgorithms } from "../../src/solver/catalogue/catalogue.js";

/** The listed algorithms, but for three that have tests of their own. */
export const LISTED = listAlgorithms()
  .map(({ name }) => name)
  .filter((name) => !["auto", "CLK", "branch-and-bound"].includes(name));
