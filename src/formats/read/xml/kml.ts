import type * as Entities from "entities";
import { badFile, quote } from "../../../errors.js";
import { lazyPackage } from "../../lazy.js";
import { type Reading, warnOnce } from "../../reading.js";
import { parseDecimal } from "../../text.js";
import type { NamedValue, StopRecord } from "../table/records.js";
import type { XmlElement } from "./walk.js";

const entities = lazyPackage<typeof Entities>("entities");

const TEXT_FIELDS = new Set(["name", "description", "address", "phoneNumber"]);
const SHAPES = new Set(["LineString", "LinearRing", "Polygon", "Track", "Model"]);

interface Placemark {
  readonly values: NamedValue[];
  readonly points: { readonly text: string; readonly line: number }[];
  hasShape: boolean;
}

/** Each Point of a Placemark is a stop. Its name, description and ExtendedData are its columns. */
export class KmlReader {
  name = "";
  private readonly stops: StopRecord[] = [];
  private placemark: Placemark | undefined = undefined;
  private hasLink = false;

  constructor(private readonly reading: Reading) {}

  open({ name }: XmlElement): void {
    if (name === "Placemark") this.placemark = { values: [], points: [], hasShape: false };
    else if (this.placemark !== undefined) this.placemark.hasShape ||= SHAPES.has(name);
    else this.hasLink ||= name === "NetworkLink";
  }

  close(element: XmlElement, text: string): void {
    const { name, parent, attributes, line } = element;
    const { placemark } = this;
    if (placemark === undefined) {
      if (name === "name" && parent?.name === "Document") this.name ||= text;
    } else if (name === "Placemark") {
      this.take(placemark, line);
      this.placemark = undefined;
    } else if (name === "coordinates" && parent?.name === "Point") {
      placemark.points.push({ text, line });
    } else if (TEXT_FIELDS.has(name) && parent?.name === "Placemark") {
      placemark.values.push([name, name === "description" ? withoutTags(text) : text]);
    } else if (name === "SimpleData" || (name === "value" && parent?.name === "Data")) {
      placemark.values.push([(name === "value" ? parent!.attributes : attributes).name ?? "", text]);
    }
  }

  finish(): StopRecord[] {
    const linked = "the KML links to other files, which are not fetched";
    if (this.stops.length === 0) {
      throw badFile(
        this.hasLink ? `${linked}; export it with its places instead` : "the KML has no Placemark with a Point",
      );
    }
    if (this.hasLink) this.reading.warnings.push(linked);
    return this.stops;
  }

  private take({ values, points, hasShape }: Placemark, line: number): void {
    if (hasShape) warnOnce(this.reading, "the KML's lines and areas are unused; only points are stops");
    if (points.length === 0 && !hasShape) {
      const name = values.find(([field]) => field === "name")?.[1] ?? "";
      throw badFile(
        `line ${line}: the Placemark ${quote(name)} has no Point with coordinates. Addresses are not looked up`,
      );
    }
    for (const point of points) {
      const numbers = point.text.split(",", 4).map((part) => parseDecimal(part.trim()));
      const [lon, lat] = numbers as [number, number];
      if (numbers.length < 2 || numbers.length > 3 || numbers.some(Number.isNaN)) {
        throw badFile(`line ${point.line}: a Point has ${quote(point.text)}, but needs lon,lat such as 8.6,50.1`);
      }
      this.stops.push({ place: `line ${line}`, values, position: { lat, lon } });
    }
  }
}

/** A description is HTML. */
const withoutTags = (html: string) =>
  entities()
    .decodeHTML(html.replace(/<(br|\/p|\/div|\/tr)\b[^<>]{0,200}>/gi, "\n").replace(/<\/?[a-z][^<>]{0,2000}>/gi, ""))
    .trim();
