import { badFile, quote } from "../../../errors.js";
import { checkHeapNeed, checkStopCount } from "../../reading.js";
import type { FileReading } from "../file-reading.js";
import type { Source } from "../source.js";
import { readTable } from "../table/read.js";
import { tableOfRecords } from "../table/records.js";
import { GpxReader } from "./gpx.js";
import { KmlReader } from "./kml.js";
import { walkXml, type XmlElement } from "./walk.js";

const FIELDS = ["the field", "fields"] as const;
/** For a stop or a value, if every element were one. */
const HEAP_PER_ELEMENT = 200;

/** Reads KML or GPX, as its root element says. */
export function readXml(text: Buffer, reading: FileReading): Source {
  let format: KmlReader | GpxReader | undefined;
  let elementCount = 0;
  const open = (element: XmlElement) => {
    format ??= readerFor(element, reading);
    // The points of a track are many, and are not kept.
    if (!["trkpt", "ele", "time"].includes(element.name)) checkHeapNeed(HEAP_PER_ELEMENT * ++elementCount, reading);
    format.open(element);
  };
  walkXml(text, "the file", { open, close: (element, content) => format!.close(element, content.trim()) }, reading);
  const stops = format!.finish();
  checkStopCount(stops.length, "points", "instance.file", reading);
  return { ...readTable(tableOfRecords(stops, FIELDS), reading), name: format!.name.slice(0, 200) };
}

function readerFor({ name }: XmlElement, reading: FileReading): KmlReader | GpxReader {
  if (name === "gpx") return new GpxReader(reading);
  if (["kml", "Document", "Folder", "Placemark"].includes(name)) return new KmlReader(reading);
  const advice = /^(workbook|html|document)$/i.test(name) ? "; save a spreadsheet as xlsx or CSV" : "";
  throw badFile(`the file is XML that begins with ${quote(name)}, but only kml and gpx are read${advice}`);
}
