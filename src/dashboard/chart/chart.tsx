import { useEffect, useRef, useState } from "preact/hooks";
import uPlot from "uplot";
import { themeColour, useIsDark, useWidth } from "../hooks/browser.js";
import { type Curve, MEASURES, type Measure, rangeFor } from "./curves.js";

interface Props {
  readonly title: string;
  readonly curves: readonly Curve[];
  readonly measure: Measure;
  readonly bound?: number | undefined;
  readonly height: number;
}

const FONT = "12px system-ui, sans-serif";
const SHORT = new Intl.NumberFormat("en", { notation: "compact", maximumSignificantDigits: 5 });
const LEAST_TICK_GAP = 64;

const timeText = (ms: number) => (ms < 1000 ? `${SHORT.format(ms)} ms` : `${SHORT.format(ms / 1000)} s`);

export function Chart({ title, curves, measure, bound, height }: Props) {
  const holder = useRef<HTMLDivElement>(null);
  const plot = useRef<uPlot | undefined>(undefined);
  const [isWhole, setWhole] = useState(false);
  const width = useWidth(holder);
  const isDark = useIsDark();
  const count = curves.length;
  const hasPoints = curves.some(({ efforts }) => efforts.length > 0);

  // The plot reads its colours once, so it is made again when `isDark` changes.
  useEffect(() => {
    if (width === 0 || !hasPoints) return;
    plot.current = new uPlot({ ...optionsFor(count, measure), width, height }, undefined, holder.current!);
    return () => {
      plot.current?.destroy();
      plot.current = undefined;
    };
  }, [width, height, count, measure, hasPoints, isDark]);

  useEffect(() => {
    const efforts = curves.flatMap((curve) => curve.efforts);
    const ends = [Math.min(...efforts) / 1.3, Math.max(...efforts) * 1.3];
    const [min, max] = rangeFor(curves, bound, isWhole);
    const tables = curves.map((curve): uPlot.AlignedData => [curve.efforts, curve.values]);
    plot.current?.batch((chart: uPlot) => {
      chart.setData(uPlot.join([...tables, [ends, [bound, bound]]]), false);
      chart.setScale("x", { min: ends[0]!, max: ends[1]! });
      chart.setScale("y", { min, max });
    });
  });

  const description = `${title} by ${MEASURES[measure].toLowerCase()}`;
  return (
    <section class="card">
      <div class="card-head">
        <h2>{description}</h2>
        <label class="check">
          <input type="checkbox" checked={isWhole} onChange={() => setWhole(!isWhole)} /> From the first tour
        </label>
      </div>
      <div ref={holder} class="chart" role="img" aria-label={description} style={{ height: `${height}px` }} />
      {!hasPoints && <p class="muted">There is nothing to draw yet.</p>}
      {bound !== undefined && <p class="bound-key muted">Lower bound: no tour is better</p>}
    </section>
  );
}

function optionsFor(count: number, measure: Measure): Omit<uPlot.Options, "width" | "height"> {
  const axis = { stroke: themeColour("muted"), font: FONT, grid: { stroke: themeColour("line"), width: 1 } };
  const plain = { ...axis, ticks: { show: false }, filter: (_: uPlot, ticks: number[]) => ticks };
  const line = { width: 2, points: { show: false }, spanGaps: true, paths: uPlot.paths.stepped!({ align: 1 }) };
  const effortText = measure === "elapsedMs" ? timeText : SHORT.format;
  const asGiven = (_: uPlot, min: number, max: number): uPlot.Range.MinMax => [min, max];
  return {
    legend: { show: false },
    cursor: { show: false },
    padding: [8, 16, 0, 0],
    scales: { x: { time: false, distr: 3, range: asGiven }, y: { auto: false, range: asGiven } },
    axes: [
      { ...plain, size: 28, splits: decadesOf, values: (_, ticks) => ticks.map(effortText) },
      { ...plain, size: 62, values: (_, ticks) => ticks.map(SHORT.format) },
    ],
    series: [
      {},
      ...Array.from({ length: count }, (_, i) => ({ ...line, stroke: themeColour(`series-${i}`) })),
      { ...line, stroke: themeColour("muted"), dash: [6, 5], width: 1.5 },
    ],
  };
}

/** The powers of ten in the range, as many as there is room for. */
function decadesOf({ width }: uPlot, _axis: number, min: number, max: number): number[] {
  const first = Math.ceil(Math.log10(min));
  const count = Math.floor(Math.log10(max)) - first + 1;
  const stride = Math.ceil((count * LEAST_TICK_GAP) / width);
  if (!(count > 0)) return [Number(Math.sqrt(min * max).toPrecision(2))];
  return Array.from({ length: Math.ceil(count / stride) }, (_, i) => 10 ** (first + i * stride));
}
