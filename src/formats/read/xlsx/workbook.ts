/** The parts of an xlsx file that all its sheets share (ECMA-376, part 1, section 18). */

import { posix } from "node:path";
import { badFile } from "../../../errors.js";
import { checkHeapNeed, type Reading } from "../../reading.js";
import { toUtf8 } from "../../text.js";
import { walkXml, type XmlElement, type XmlVisitor } from "../xml/walk.js";
import type { Archive } from "../zip.js";
import { type NumberFormat, numberFormat } from "./formats.js";

export interface SheetEntry {
  readonly name: string;
  readonly path: string;
  readonly isHidden: boolean;
  /** It was in front when the file was saved. */
  readonly isActive: boolean;
}

export interface Workbook {
  readonly sheets: readonly SheetEntry[];
  readonly strings: readonly string[];
  /** The format of the cells that have this style. */
  formatOf(style: number): NumberFormat;
  /** Dates count from 1904, as in old files from a Mac. */
  readonly isFrom1904: boolean;
}

const HEAP_PER_ITEM = 100;

export function walkPart(archive: Archive, path: string, visitor: XmlVisitor, reading: Reading): void {
  walkXml(
    toUtf8(archive.read(path), reading),
    `the workbook's part ${JSON.stringify(path.slice(0, 60))}`,
    visitor,
    reading,
  );
}

export function readWorkbook(archive: Archive, reading: Reading): Workbook {
  const main =
    relationsOf(archive, "", reading).find(({ type }) => type === "officeDocument")?.path ?? "xl/workbook.xml";
  if (!main.endsWith("workbook.xml"))
    throw badFile("the file is an Office document, but no xlsx workbook; save it as xlsx or CSV");
  const relations = relationsOf(archive, main, reading);
  const byId = new Map(relations.map((relation) => [relation.id, relation]));
  const sheets: SheetEntry[] = [];
  let [tabCount, activeTab, isFrom1904] = [0, 0, false];
  const open = ({ name, attributes }: XmlElement) => {
    if (name === "workbookPr") isFrom1904 ||= isTrue(attributes.date1904);
    if (name === "workbookView") activeTab = Number(attributes.activeTab ?? 0);
    if (name !== "sheet") return;
    const relation = byId.get(Object.entries(attributes).find(([key]) => key.endsWith(":id"))?.[1]);
    const isHidden = (attributes.state ?? "visible") !== "visible";
    const isActive = tabCount++ === activeTab;
    checkHeapNeed(HEAP_PER_ITEM * tabCount, reading);
    if (relation?.type === "worksheet")
      sheets.push({ name: attributes.name ?? "", path: relation.path, isHidden, isActive });
  };
  walkPart(archive, main, { open }, reading);
  const pathOf = (wanted: string) => relations.find(({ type, path }) => type === wanted && archive.has(path))?.path;
  const [stringsPath, stylesPath] = [pathOf("sharedStrings"), pathOf("styles")];
  return {
    sheets,
    isFrom1904,
    strings: stringsPath === undefined ? [] : readStrings(archive, stringsPath, reading),
    formatOf: readStyles(archive, stylesPath, reading),
  };
}

export const isTrue = (flag: string | undefined) => flag === "1" || flag === "true";

/** The parts that a part refers to. The empty path stands for the archive itself. */
function relationsOf(archive: Archive, owner: string, reading: Reading) {
  const folder = posix.dirname(owner);
  const listing = posix.join(folder, "_rels", `${posix.basename(owner)}.rels`);
  const relations: { id: string | undefined; type: string; path: string }[] = [];
  const open = ({ name, attributes: { Id: id, Type = "", Target = "" } }: XmlElement) => {
    if (name !== "Relationship") return;
    relations.push({
      id,
      type: posix.basename(Type),
      path: Target.startsWith("/") ? Target : posix.join(folder, Target),
    });
    checkHeapNeed(HEAP_PER_ITEM * relations.length, reading);
  };
  if (archive.has(listing)) walkPart(archive, listing, { open }, reading);
  return relations;
}

/** Whether a `t` element is part of a cell's text, and not of the reading aid that Japanese text may have. */
export const isCellText = ({ name, parent }: XmlElement) => name === "t" && parent?.name !== "rPh";

/** Characters that XML cannot hold are written like _x000D_. */
export const unescaped = (text: string) =>
  text
    .replace(/_x([\da-f]{4})_/gi, (_, code: string) => String.fromCharCode(Number.parseInt(code, 16)))
    .replace(/\r\n?/g, "\n")
    .trim();

function readStrings(archive: Archive, path: string, reading: Reading): string[] {
  const strings: string[] = [];
  let runs = "";
  const close = (element: XmlElement, text: string) => {
    if (isCellText(element)) runs += text;
    if (element.name !== "si") return;
    checkHeapNeed(HEAP_PER_ITEM * strings.push(unescaped(runs)), reading);
    runs = "";
  };
  walkPart(archive, path, { close }, reading);
  return strings;
}

function readStyles(archive: Archive, path: string | undefined, reading: Reading): Workbook["formatOf"] {
  const patterns = new Map<number, string>();
  const formatIds: number[] = [];
  const open = ({ name, attributes: { numFmtId = "0", formatCode = "" }, parent }: XmlElement) => {
    if (name === "numFmt" && parent?.name === "numFmts") patterns.set(Number(numFmtId), formatCode);
    if (name === "xf" && parent?.name === "cellXfs") formatIds.push(Number(numFmtId));
    checkHeapNeed(HEAP_PER_ITEM * (patterns.size + formatIds.length), reading);
  };
  if (path !== undefined) walkPart(archive, path, { open }, reading);
  const formats = new Map<number, NumberFormat>();
  return (style) => {
    const id = formatIds[style] ?? 0;
    if (!formats.has(id)) formats.set(id, numberFormat(id, patterns.get(id)));
    return formats.get(id)!;
  };
}
