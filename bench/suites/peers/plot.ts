import { parse, View } from "vega";
import { compile, type TopLevelSpec } from "vega-lite";
import { COLOURS } from "../../../src/study/report/charts.js";
import { distinct, means, type Result } from "./results.js";

/** Mean excess over time as an SVG document, with a panel for each family. */
export function plot(results: readonly Result[]): Promise<string> {
  const values = means(results).map((row) => ({ ...row, seconds: row.budgetMs / 1000 }));
  const entrants = { field: "entrant", title: "Solver", sort: distinct(results, "entrant") };
  const spec: TopLevelSpec = {
    data: { values },
    facet: { field: "family", title: null, sort: distinct(results, "family"), header: { labelFontSize: 14 } },
    columns: 3,
    resolve: { axis: { x: "independent" } },
    spec: {
      width: 230,
      height: 200,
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
        color: { ...entrants, scale: { range: COLOURS } },
      },
    },
    config: { font: "Helvetica, Arial, sans-serif", axis: { labelFontSize: 12, gridColor: "#e8e8e8" } },
  };
  return new View(parse(compile(spec).spec), { renderer: "none" }).toSVG();
}
