import type { Heat } from "./entrant.js";
import { SIDE } from "./generated.js";

const CENTRE = { lat: 48, lon: 16 };
/** A region of 55 km, on which the sphere and the plane differ by less than 0.001%. */
const SIDE_DEGREES = 0.5;
const RADIANS = Math.PI / 180;

/** A generated instance as a CSV file of latitudes and longitudes, by the inverse of the stereographic projection. */
export function globeFileOf({ problem: { costs }, shuffled }: Heat): string {
  if (costs.kind !== "points") throw new Error("only points can be put on the globe");
  const [sin, cos] = [Math.sin(CENTRE.lat * RADIANS), Math.cos(CENTRE.lat * RADIANS)];
  const rows = Array.from(shuffled.stops, (stop) => {
    const along = (axis: number) => (costs.coordinates[3 * stop + axis]! / SIDE - 0.5) * SIDE_DEGREES * RADIANS;
    const [east, north] = [along(0), along(1)];
    const up = 1 - (east ** 2 + north ** 2) / 4;
    const [outward, polar] = [up * cos - north * sin, up * sin + north * cos];
    const lat = Math.atan2(polar, Math.hypot(outward, east)) / RADIANS;
    const lon = CENTRE.lon + Math.atan2(east, outward) / RADIANS;
    return `${lat.toFixed(7)},${lon.toFixed(7)}`;
  });
  return `lat,lon\n${rows.join("\n")}\n`;
}
