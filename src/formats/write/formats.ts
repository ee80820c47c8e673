import { badField, quote } from "../../errors.js";
import type { Tour } from "../../gen/roundsman/v1/solver.js";
import type { Problem } from "../../problem/problem.js";
import { writeCsv } from "./csv.js";
import { writeGeoJson } from "./geojson.js";
import { writeGpx } from "./gpx.js";
import { writeKml } from "./kml.js";
import { TOUR_FORMATS, type TourFormat } from "./names.js";
import { isOnEarth } from "./places.js";
import { writePage } from "./sheet/page.js";
import { checkSheetSize, driverSheetOf } from "./sheet/sheet.js";
import { writeSvg } from "./svg.js";
import { writeTsplibTour } from "./tsplib.js";

const WRITERS: Record<TourFormat, (problem: Problem, tour: Tour) => string | Promise<Uint8Array>> = {
  csv: writeCsv,
  geojson: writeGeoJson,
  gpx: writeGpx,
  tsplib: writeTsplibTour,
  svg: writeSvg,
  kml: writeKml,
  xlsx: async (problem, tour) => (await import("./sheet/xlsx.js")).writeXlsx(driverSheetOf(problem, tour)),
  html: (problem, tour) => writePage(driverSheetOf(problem, tour)),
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

/** Whether the file shows the way between the stops. */
export const drawsWay = (format: TourFormat) => TOUR_FORMATS[format].needs !== undefined;

export function checkWritable(format: TourFormat, problem: Problem): void {
  if (format === "xlsx" || format === "html") checkSheetSize(problem);
  const { places } = problem;
  const { needs } = TOUR_FORMATS[format];
  if (needs === undefined || (places !== undefined && (needs === "coordinates" || isOnEarth(places)))) return;
  const others = places === undefined ? "xlsx, html, csv or tsplib" : "xlsx, html, csv, tsplib or svg";
  throw badField("format", `${format} needs ${needs} for every stop, which this instance lacks; choose ${others}`);
}

export async function writeTour(format: TourFormat, problem: Problem, tour: Tour): Promise<TourFile> {
  checkWritable(format, problem);
  const { mediaType, extension } = TOUR_FORMATS[format];
  const [name, content] = [`tour.${extension}`, await WRITERS[format](problem, tour)];
  if (typeof content !== "string") return { name, contentType: mediaType, bytes: content };
  return { name, contentType: `${mediaType}; charset=utf-8`, bytes: new TextEncoder().encode(content) };
}
