import { parse, View } from "vega";
import { compile, type TopLevelSpec } from "vega-lite";
import { COLOURS } from "../../../src/study/report/charts.js";
import { AUTO, distinct, hardestDuel, type Result, where } from "./results.js";

/** The mean excess of `auto` and of the best peer over time, as an SVG document with a panel for each family. */
export function plot(results: readonly Result[]): Promise<string> {
  const values = distinct(results, "family").flatMap((family) =>
    distinct(results, "budgetMs").flatMap((budgetMs) => {
      const match = hardestDuel(where(results, { family, budgetMs }));
      const sides = match ? Object.entries({ [AUTO]: match.own, "best peer": match.other }) : [];
      return sides.map(([entrant, percent]) => ({ family, entrant, percent, seconds: budgetMs / 1000 }));
    }),
  );
  const spec: TopLevelSpec = {
    data: { values },
    facet: { field: "family", title: null, sort: distinct(results, "family"), header: { labelFontSize: 14 } },
    columns: 4,
    resolve: { axis: { x: "independent" } },
    spec: {
      width: 180,
      height: 170,
      mark: { type: "line", point: true, strokeWidth: 1.6, aria: false },
      encoding: {
        x: {
          field: "seconds",
          type: "quantitative",
          title: "Seconds",
          scale: { type: "log", nice: false },
          axis: { values: distinct(results, "budgetMs").map((ms) => ms / 1000), format: "~g" },
        },
        y: {
          field: "percent",
          type: "quantitative",
          title: "Mean excess over the best known, %",
          scale: { type: "symlog", constant: 0.005 },
          axis: { values: [0, 0.01, 0.1, 1, 10], format: "~g" },
        },
        color: { field: "entrant", title: "Solver", scale: { range: COLOURS } },
      },
    },
    config: { font: "Helvetica, Arial, sans-serif", axis: { labelFontSize: 12, gridColor: "#e8e8e8" } },
  };
  return new View(parse(compile(spec).spec), { renderer: "none" }).toSVG();
}
