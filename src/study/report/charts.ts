import { parse, View } from "vega";
import { compile, type TopLevelSpec } from "vega-lite";
import type { Diagram } from "../analysis/analyse.js";
import { ERT_GOALS, SMALL_ERROR } from "../analysis/curves.js";
import { MEASURES } from "../analysis/study.js";

/** Okabe and Ito's palette without its yellow. Readers with any common colour blindness can tell these apart. */
export const COLOURS = ["#000000", "#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9"];
const DASHES = [
  [1, 0],
  [5, 3],
  [1.5, 2.5],
];
export const MOST_CURVES = COLOURS.length * DASHES.length;

const LINE = { type: "line", strokeWidth: 1.6, aria: false } as const;
const ERROR_TICKS = [0, 0.001, 0.01, 0.1, 1, 10, 100];

/** Draws the setups in `shown`, each in the same style in every diagram, as an SVG document. */
export function drawDiagram(diagram: Diagram, shown: readonly string[]): Promise<string> {
  const { kind, title, xs, ys } = diagram;
  const setups = shown.filter((setup) => ys.has(setup));
  const points = setups.flatMap((setup) => ys.get(setup)!.map((y, i) => ({ setup, x: xs[i]!, y })));
  const values = points.filter(({ y }) => y < Infinity && (y > 0 || kind !== "ERT"));
  const styles = setups.map((setup) => shown.indexOf(setup));
  const bySetup = <Style>(range: Style[]) => ({ field: "setup", title: "Setup", scale: { domain: setups, range } });
  const spec: TopLevelSpec = {
    title,
    width: 380,
    height: 270,
    data: { values },
    // A setup may reach just one goal, and a line of one point would not show.
    mark: kind === "ERT" ? { ...LINE, point: { size: 14, aria: false } } : { ...LINE, interpolate: "step-after" },
    encoding: {
      ...axesOf(
        diagram,
        values.map(({ y }) => y),
      ),
      color: bySetup(styles.map((style) => COLOURS[style % COLOURS.length]!)),
      strokeDash: bySetup(styles.map((style) => DASHES[Math.floor(style / COLOURS.length)]!)),
    },
    config: {
      font: "Helvetica, Arial, sans-serif",
      title: { fontSize: 14, anchor: "start" },
      axis: { labelFontSize: 12, titleFontSize: 12, gridColor: "#e8e8e8", labelOverlap: true },
      legend: { labelFontSize: 12, symbolType: "stroke", symbolSize: 500, rowPadding: -5, labelLimit: 240 },
    },
  };
  return new View(parse(compile(spec).spec), { renderer: "none" }).toSVG();
}

function axesOf({ kind, measure, xs }: Diagram, ys: readonly number[]) {
  const time = MEASURES[measure];
  if (kind === "ERT") {
    const goals = errorAxis("x", "Goal error", ERT_GOALS.at(-1)!, [0, 0.01, 0.025, 0.1, 0.5, 1], 0.005);
    const [least, most] = ys.length > 0 ? [Math.min(...ys), Math.max(...ys)] : [1, 10];
    return {
      x: goals,
      y: logAxis(
        "y",
        `Median ERT: ${time}`,
        10 ** Math.floor(Math.log10(least)),
        10 ** Math.floor(Math.log10(most) + 1),
      ),
    };
  }
  const x = logAxis("x", time, xs[0]!, xs.at(-1)!);
  if (kind === "Progress")
    return { x, y: errorAxis("y", "Median error", Math.max(0.01, ...ys), ERROR_TICKS, SMALL_ERROR) };
  const share = { field: "y", type: "quantitative", title: "Runs that have reached the goal" } as const;
  return { x, y: { ...share, scale: { domain: [0, 1] }, axis: { format: "%", tickCount: 5 } } };
}

function logAxis(field: string, title: string, least: number, most: number) {
  const firstPower = Math.ceil(Math.log10(least));
  const values = Array.from(
    { length: Math.floor(Math.log10(most)) - firstPower + 1 },
    (_, i) => 10 ** (firstPower + i),
  );
  const labelExpr = "format(datum.value, datum.value < 0.001 || datum.value > 10000 ? '.0e' : ',~g')";
  const scale = { type: "log" as const, domain: [least, most], nice: false };
  return {
    field,
    type: "quantitative" as const,
    title,
    scale,
    axis: { values: values.length > 1 ? values : undefined, labelExpr },
  };
}

function errorAxis(field: string, title: string, most: number, values: number[], linearBelow: number) {
  const scale = { type: "symlog" as const, constant: linearBelow, domain: [0, most], nice: false };
  const axis = { values, labelExpr: "format(100 * datum.value, ',~g') + '%'", labelOverlap: false };
  return { field, type: "quantitative" as const, title, scale, axis };
}
