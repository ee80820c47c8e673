import type { Random } from "../core/random.js";
import { sortedIndicesOfFloats } from "../core/sorting.js";
import type { Tools } from "../core/tools.js";
import type { Insertion } from "./insertion.js";
import { PENALTY } from "./prices.js";
import type { Route } from "./route.js";

/** Narrow windows go first, but by widths blurred this much. Else one slot would be built whole, as a loop of its own. */
const WIDTH_BLUR = 10;
/** The share of routes whose optional stops are chosen round one of them. */
const ANCHORED_SHARE = 0.7;
/** How much the way back to the finish counts in that choice, beside the way from the anchor. */
const RETURN_SHARE = 0.5;
/** Lateness that is built in is hard to take out again. */
const PENALTY_UNDER_WINDOWS = 10;

/** Builds a route afresh by insertion, in a random order. Returns false if the budget ended before it was whole. */
export function buildFounder(route: Route, insertion: Insertion, { random, budget }: Omit<Tools, "graph">): boolean {
  const { network, prizes, evaluator } = route;
  const { opens, closes, freeStops } = network;
  const sortedBy = (stops: Int32Array, keyOf: (stop: number) => number) => {
    random.shuffle(stops);
    return sortedIndicesOfFloats(Float64Array.from(stops, keyOf), budget).map((index) => stops[index]!);
  };
  const blurredWidth = (stop: number) => (closes[stop]! - opens[stop]!) * WIDTH_BLUR ** random.fraction();
  const needed = sortedBy(
    freeStops.filter((stop) => !prizes.omissible[stop]),
    blurredWidth,
  );
  const isAnchored = prizes.omissibleStops.length > 0 && random.fraction() < ANCHORED_SHARE;
  const optional = sortedBy(
    prizes.omissibleStops.slice(),
    isAnchored ? remotenessFromAnchor(route, random) : blurredWidth,
  );

  const { penalty } = evaluator;
  route.load(Int32Array.from([...network.head, ...network.tail]));
  route.setPenalty(Math.max(penalty, network.hasWindows ? PENALTY_UNDER_WINDOWS : PENALTY.first));
  for (const stop of [...needed, ...optional]) if (!budget.stopped) insertion.insert(stop);
  route.setPenalty(penalty);
  return !budget.stopped;
}

/** A route that cannot serve every stop does best to keep to one part of the map, and each founder tries another. */
function remotenessFromAnchor({ network, prizes }: Route, random: Random): (stop: number) => number {
  const { omissibleStops, worth } = prizes;
  const [one, other] = [0, 1].map(() => omissibleStops[random.below(omissibleStops.length)]!) as [number, number];
  const anchor = worth[one]! > worth[other]! ? one : other;
  return (stop) => {
    const way = network.weight(anchor, stop) + RETURN_SHARE * network.weight(stop, network.finish);
    return worth[stop] === 0 ? Infinity : (way * (1 + random.fraction())) / Math.sqrt(worth[stop]!);
  };
}
