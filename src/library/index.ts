export * from "../client/index.js";
export { solve, solveStream } from "./solve.js";
