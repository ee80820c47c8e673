/**
 * Draws the made-up town of town.osm.pbf, in OpenStreetMap's text format OPL:
 *   npx tsx examples/town/draw.ts > town.opl && osmium sort town.opl -O -o examples/town/town.osm.pbf
 *
 * A river runs from north to south. It has a free bridge in the north and a toll bridge in the south, and an island
 * that only a ferry serves. Most streets from east to west are one-way. The town lies in the open Atlantic.
 */
const ORIGIN = { lat: 45, lon: -30 };
const METRES_PER_DEGREE = { lat: 111_195, lon: 78_627 };

type Point = readonly [east: number, north: number];

const nodeIds = new Map<string, number>();
let wayCount = 0;

function nodeAt([east, north]: Point): string {
  const lon = (ORIGIN.lon + east / METRES_PER_DEGREE.lon).toFixed(6);
  const lat = (ORIGIN.lat + north / METRES_PER_DEGREE.lat).toFixed(6);
  const place = `x${lon} y${lat}`;
  if (!nodeIds.has(place)) console.log(`n${nodeIds.set(place, nodeIds.size + 1).size} v1 ${place}`);
  return `n${nodeIds.get(place)}`;
}

function way(tags: string, points: readonly Point[]): void {
  const nodes = points.map(nodeAt);
  console.log(`w${++wayCount} v1 T${tags} N${nodes.join(",")}`);
}

const steps = (count: number, first: number, step: number) => Array.from({ length: count }, (_, i) => first + i * step);

/** Streets on a grid. Those at its edge are two-way, so that every corner can be reached and left. */
function quarter(easts: number[], norths: number[], hasOneWays: boolean): void {
  for (const east of easts)
    way(
      "highway=residential",
      norths.map((north) => [east, north]),
    );
  for (const [row, north] of norths.entries()) {
    const isOneWay = hasOneWays && row > 0 && row < norths.length - 1;
    const tags = isOneWay ? `highway=residential,oneway=${row % 2 === 0 ? "yes" : "-1"}` : "highway=tertiary";
    way(
      tags,
      easts.map((east) => [east, north]),
    );
  }
}

quarter(steps(6, 0, 200), steps(11, 0, 200), true);
quarter(steps(6, 2000, 200), steps(11, 0, 200), true);
quarter(steps(9, 1340, 40), steps(9, 840, 40), false);
way("highway=secondary,bridge=yes", [
  [1000, 1800],
  [2000, 1800],
]);
way("highway=secondary,bridge=yes,toll=yes", [
  [1000, 200],
  [2000, 200],
]);
way("route=ferry,motor_vehicle=yes,duration=00:05", [
  [1000, 1000],
  [1340, 1000],
]);
way("waterway=river", [
  [1500, 2400],
  [1500, 1400],
  [1820, 1000],
  [1500, 600],
  [1500, -400],
]);
