import { badField, quote } from "../../errors.js";
import type { PricedTour } from "../../problem/price.js";
import type { Problem } from "../../problem/problem.js";
import { writeCsv } from "./csv.js";
import { writeGeoJson } from "./geojson.js";
import { writeGpx } from "./gpx.js";
import { isOnEarth } from "./places.js";
import { writeSvg } from "./svg.js";
import { writeTsplibTour } from "./tsplib.js";

interface Writer {
  readonly mediaType: string;
  readonly extension: string;
  readonly needs?: "coordinates" | "lat and lon";
  write(problem: Problem, tour: PricedTour): string;
}

export type TourFormat = "csv" | "geojson" | "gpx" | "tsplib" | "svg";

export const TOUR_FORMATS: Readonly<Record<TourFormat, Writer>> = {
  csv: { mediaType: "text/csv", extension: "csv", write: writeCsv },
  geojson: { mediaType: "application/geo+json", extension: "geojson", needs: "lat and lon", write: writeGeoJson },
  gpx: { mediaType: "application/gpx+xml", extension: "gpx", needs: "lat and lon", write: writeGpx },
  tsplib: { mediaType: "text/plain", extension: "tour", write: writeTsplibTour },
  svg: { mediaType: "image/svg+xml", extension: "svg", needs: "coordinates", write: writeSvg },
};

export interface TourFile {
  readonly name: string;
  readonly contentType: string;
  readonly bytes: Uint8Array;
}

export function readTourFormat(text: string | undefined): TourFormat {
  const formats = Object.keys(TOUR_FORMATS) as TourFormat[];
  const format = formats.find((known) => known === text?.toLowerCase());
  if (format !== undefined) return format;
  const found = text === undefined ? "but is missing" : `not ${quote(text)}`;
  throw badField("format", `format must be one of ${formats.join(", ")}, ${found}`);
}

export function checkWritable(format: TourFormat, { places }: Problem): void {
  const { needs } = TOUR_FORMATS[format];
  if (needs === undefined || (places !== undefined && (needs === "coordinates" || isOnEarth(places)))) return;
  const others = places === undefined ? "csv or tsplib" : "csv, tsplib or svg";
  throw badField("format", `${format} needs ${needs} for every stop, which this instance lacks; choose ${others}`);
}

export function writeTour(format: TourFormat, problem: Problem, tour: PricedTour): TourFile {
  checkWritable(format, problem);
  const { mediaType, extension, write } = TOUR_FORMATS[format];
  const bytes = new TextEncoder().encode(write(problem, tour));
  return { name: `tour.${extension}`, contentType: `${mediaType}; charset=utf-8`, bytes };
}
