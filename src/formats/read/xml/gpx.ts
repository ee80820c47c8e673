import { badFile, quote } from "../../../errors.js";
import type { Reading } from "../../reading.js";
import { parseDecimal } from "../../text.js";
import type { NamedValue, StopRecord } from "../table/records.js";
import type { XmlElement } from "./walk.js";

const POINTS = new Set(["wpt", "rtept"]);
/** The names that a point's own elements get as columns. Its other ones, such as its symbol, are left out. */
const FIELDS = new Map([
  ["name", "name"],
  ["desc", "description"],
  ["cmt", "comment"],
]);

/** The points of routes are stops, and after them the waypoints that are on no route. Their extensions are columns. */
export class GpxReader {
  name = "";
  private readonly routePoints: StopRecord[] = [];
  private readonly waypoints: StopRecord[] = [];
  private values: NamedValue[] | undefined = undefined;
  private isInExtensions = false;
  private hasTrack = false;

  constructor(private readonly reading: Reading) {}

  open({ name }: XmlElement): void {
    if (POINTS.has(name)) this.values = [];
    this.isInExtensions ||= name === "extensions";
    this.hasTrack ||= name === "trk";
  }

  close(element: XmlElement, text: string): void {
    const { name, parent, line } = element;
    const { values } = this;
    if (name === "extensions") {
      this.isInExtensions = false;
    } else if (values === undefined) {
      if (name === "name" && ["metadata", "rte"].includes(parent?.name ?? "")) this.name ||= text;
    } else if (POINTS.has(name)) {
      (name === "wpt" ? this.waypoints : this.routePoints).push({
        place: `line ${line}`,
        values,
        position: positionOf(element),
      });
      this.values = undefined;
    } else if (text !== "" && (this.isInExtensions || FIELDS.has(name))) {
      values.push([this.isInExtensions ? name : FIELDS.get(name)!, text]);
    }
  }

  finish(): StopRecord[] {
    const { routePoints, waypoints } = this;
    const keyOf = ({ position, values }: StopRecord) =>
      `${position!.lat} ${position!.lon} ${values.find(([field]) => field === "name")?.[1]}`;
    const isRoundTrip = routePoints.length > 1 && keyOf(routePoints[0]!) === keyOf(routePoints.at(-1)!);
    const onRoute = new Set(routePoints.map(keyOf));
    const stops = routePoints
      .slice(0, isRoundTrip ? -1 : undefined)
      .concat(waypoints.filter((point) => !onRoute.has(keyOf(point))));
    if (stops.length === 0)
      throw badFile(
        `the GPX has no waypoint and no route${this.hasTrack ? ", only a track, whose points are no stops" : ""}`,
      );
    if (this.hasTrack)
      this.reading.warnings.push("the GPX's tracks are unused; only waypoints and the points of routes are stops");
    return stops;
  }
}

function positionOf({ name, attributes, line }: XmlElement): { lat: number; lon: number } {
  const [lat, lon] = ["lat", "lon"].map((axis) => {
    const degrees = parseDecimal(attributes[axis]?.trim() ?? "");
    if (Number.isNaN(degrees))
      throw badFile(`line ${line}: the ${axis} of a ${name} is ${quote(attributes[axis] ?? "")}, not a number`);
    return degrees;
  });
  return { lat: lat!, lon: lon! };
}
