export * from "../client/index.js";
export { type LocalOptions, solve, solveStream } from "./solve.js";
