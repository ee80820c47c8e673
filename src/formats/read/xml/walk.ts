import { StringDecoder } from "node:string_decoder";
import type * as Saxes from "saxes";
import { badFile, quote } from "../../../errors.js";
import { lazyPackage } from "../../lazy.js";
import { checkHeapNeed, type Reading } from "../../reading.js";
import { skipBlanks } from "../../text.js";

const saxes = lazyPackage<typeof Saxes>("saxes");

export interface XmlElement {
  /** Without its namespace's prefix. */
  readonly name: string;
  readonly attributes: Readonly<Record<string, string>>;
  readonly parent: XmlElement | undefined;
  readonly line: number;
}

export interface XmlVisitor {
  open?(element: XmlElement): void;
  /** `text` is what stands directly in the element, after its last child. */
  close?(element: XmlElement, text: string): void;
}

const DEEPEST = 200;
const MOST_ATTRIBUTES = 200;
const BYTES_PER_CHECKPOINT = 2 ** 18;
/** One text may be all of the file, and is copied when it is joined. */
const HEAP_PER_BYTE = 4;

/** A declaration, a comment or a tag. A CSV file may begin with "<" too, but hardly with one of those. */
export function looksLikeXml(text: Buffer): boolean {
  const start = skipBlanks(text, 0);
  return /^<(\?xml|!--|!DOCTYPE|(\w+:)?(kml|gpx|html|Document|Folder|Placemark)\b)/i.test(
    text.toString("latin1", start, start + 40),
  );
}

/** Streams through a document, so that only what the visitor keeps takes memory. `what` names it in errors. */
export function walkXml(text: Buffer, what: string, visitor: XmlVisitor, reading: Reading): void {
  checkHeapNeed(HEAP_PER_BYTE * text.length, reading);
  const parser = new (saxes().SaxesParser)();
  const start = skipBlanks(text, 0);
  const linesAbove = text.toString("latin1", 0, Math.min(start, BYTES_PER_CHECKPOINT)).split("\n").length - 1;
  const refuse = (fault: string) => badFile(`${what}, line ${linesAbove + parser.line}: ${fault}`);
  let current: XmlElement | undefined;
  let [depth, attributeCount, content] = [0, 0, ""];
  parser.on("error", ({ message }) => {
    throw refuse(`the XML is broken: ${quote(message.replace(/^\d+:\d+: /, ""))}`);
  });
  parser.on("doctype", (doctype) => {
    if (doctype.includes("<!ENTITY")) throw refuse("the XML declares entities, which are not read");
  });
  parser.on("attribute", () => {
    if (++attributeCount > MOST_ATTRIBUTES) throw refuse(`a tag has more than ${MOST_ATTRIBUTES} attributes`);
  });
  parser.on("opentag", ({ name, attributes }) => {
    if (++depth > DEEPEST) throw refuse(`tags are nested more than ${DEEPEST} deep`);
    current = { name: name.slice(name.indexOf(":") + 1), attributes, parent: current, line: linesAbove + parser.line };
    attributeCount = 0;
    content = "";
    visitor.open?.(current);
  });
  const addText = (more: string) => {
    content += more;
  };
  parser.on("text", addText);
  parser.on("cdata", addText);
  parser.on("closetag", () => {
    visitor.close?.(current!, content);
    current = current!.parent;
    depth--;
    content = "";
  });
  const decoder = new StringDecoder();
  for (let at = start; at < text.length; at += BYTES_PER_CHECKPOINT) {
    parser.write(decoder.write(text.subarray(at, at + BYTES_PER_CHECKPOINT)));
    reading.checkpoint();
  }
  parser.close();
}
