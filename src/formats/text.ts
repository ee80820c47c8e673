import { isUtf8 } from "node:buffer";
import { gunzipSync } from "node:zlib";
import { asBuffer } from "../bytes.js";
import { badFile, messageOf } from "../errors.js";
import { bodyTooLarge, checkHeapNeed, type Reading } from "./reading.js";

/** Files that people send by mistake, by their first bytes. */
const UNREAD_FORMATS: readonly [signature: string, advice: string][] = [
  ["\xd0\xcf\x11\xe0", "an old Excel workbook (.xls), or one with a password; save it as xlsx with none, or as CSV"],
  ["%PDF-", "a PDF; send the spreadsheet that it was made from"],
];

const beginsWith = (bytes: Uint8Array, signature: string) =>
  [...signature].every((sign, at) => bytes[at] === sign.charCodeAt(0));

export const isZip = (bytes: Uint8Array) => beginsWith(bytes, "PK\x03\x04") || beginsWith(bytes, "PK\x05\x06");

/** A file, gzipped or not, as either a zip archive or text in UTF-8. */
export function openFile(saved: Uint8Array, reading: Reading): Buffer {
  const bytes = beginsWith(saved, "\x1f\x8b") ? gunzip(saved, reading) : saved;
  const [, advice] = UNREAD_FORMATS.find(([signature]) => beginsWith(bytes, signature)) ?? [];
  if (advice !== undefined) throw badFile(`the file is ${advice}`);
  return isZip(bytes) ? asBuffer(bytes) : toUtf8(bytes, reading);
}

/**
 * Converts text in any common encoding to UTF-8 without a byte-order mark. The result is bytes, which scan twice as fast
 * as a string and use no JavaScript heap.
 */
export function toUtf8(bytes: Uint8Array, reading: Reading): Buffer {
  const encoding = encodingOf(bytes);
  if (encoding === "utf-8") {
    const mark = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf ? 3 : 0;
    return Buffer.from(bytes.buffer, bytes.byteOffset + mark, bytes.length - mark);
  }
  checkHeapNeed(2 * bytes.length, reading);
  if (encoding === "windows-1252") {
    refuseMixedEncodings(Buffer.from(bytes).toString("latin1"));
    reading.warnings.push("the text is not UTF-8, so it was read as Windows-1252");
  }
  // Outside a stream, Node 20 reads Windows-1252 as Latin-1, and so loses the euro sign and curly quotes.
  return Buffer.from(new TextDecoder(encoding).decode(bytes, { stream: encoding === "windows-1252" }));
}

/** A multi-byte UTF-8 character, in text that was decoded as Latin-1. */
const UTF8_SEQUENCE = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}/g;

/** Refuses UTF-8 with stray bytes in it. Reading it all as Windows-1252 would garble every other non-ASCII name. */
function refuseMixedEncodings(text: string): void {
  const rest = text.replace(UTF8_SEQUENCE, "");
  const strayAt = rest.search(/[\x80-\xff]/);
  if (rest.length === text.length || strayAt === -1) return;
  let line = 1;
  for (let at = 0; at < strayAt; at++) if (rest[at] === "\n") line++;
  throw badFile(`line ${line} is not UTF-8, though other text in the file is; save the whole file as UTF-8`);
}

/** The first offset from `at` on that is not a space, tab or line end. */
export function skipBlanks(text: Uint8Array, at: number): number {
  let next = at;
  for (let code = text[next]; code === 32 || code === 10 || code === 13 || code === 9; ) code = text[++next];
  return next;
}

/** Counts all bytes in one pass, and returns a function that gives the count of an ASCII character. */
export function countSigns(text: Uint8Array): (sign: string) => number {
  const counts = new Uint32Array(256);
  for (let at = 0; at < text.length; at++) counts[text[at]!]!++;
  return (sign) => counts[sign.charCodeAt(0)]!;
}

function gunzip(bytes: Uint8Array, { ceilings }: Reading): Uint8Array {
  try {
    return gunzipSync(bytes, { maxOutputLength: ceilings.bodyBytes });
  } catch (error) {
    if (error instanceof RangeError) throw bodyTooLarge(ceilings);
    throw badFile(`the file begins like gzip, but cannot be unzipped: ${messageOf(error)}`);
  }
}

/** Every format begins with an ASCII character, so a zero byte reveals UTF-16 even without a byte-order mark. */
function encodingOf(bytes: Uint8Array): string {
  const [first, second] = bytes;
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || (first === 0 && second !== 0)) return "utf-16be";
  return isUtf8(bytes) ? "utf-8" : "windows-1252";
}

const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;

/** A number such as "1,234", whose only mark could be a decimal mark or a thousands separator. */
export const AMBIGUOUS_NUMBER = /^[+-]?[1-9]\d{0,2}([.,])\d{3}$/;

/** NaN unless the text is a plain decimal number. `Number` alone takes "", "0x10" and " " too. */
export function parseDecimal(text: string): number {
  return DECIMAL.test(text) ? Number(text) : Number.NaN;
}
