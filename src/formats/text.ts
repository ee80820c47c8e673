import { isUtf8 } from "node:buffer";
import { gunzipSync } from "node:zlib";
import { badFile, messageOf } from "../errors.js";
import { bodyTooLarge, checkHeapNeed, type Reading } from "./reading.js";

/**
 * A file as UTF-8 with no mark, whether it was gzipped or not, and in whichever common encoding it was saved.
 * It stays bytes: they are read twice as fast as a string, and take no heap.
 */
export function toUtf8(saved: Uint8Array, reading: Reading): Buffer {
  const bytes = saved[0] === 0x1f && saved[1] === 0x8b ? gunzip(saved, reading) : saved;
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

/** UTF-8's longer characters, as Latin-1 shows them. */
const UTF8_SEQUENCE = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}/g;

/** One stray byte in UTF-8 must not garble every other name. */
function refuseMixedEncodings(text: string): void {
  const rest = text.replace(UTF8_SEQUENCE, "");
  const strayAt = rest.search(/[\x80-\xff]/);
  if (rest.length === text.length || strayAt === -1) return;
  let line = 1;
  for (let at = 0; at < strayAt; at++) if (rest[at] === "\n") line++;
  throw badFile(`line ${line} is not UTF-8, though other text in the file is; save the whole file as UTF-8`);
}

/** The first place from `at` on that holds no space, tab or line end. */
export function skipBlanks(text: Uint8Array, at: number): number {
  let next = at;
  for (let code = text[next]; code === 32 || code === 10 || code === 13 || code === 9; ) code = text[++next];
  return next;
}

/** Returns how often the text holds a given ASCII sign. */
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

/** Every format begins with a character in ASCII, so UTF-16 shows even without its mark. */
function encodingOf(bytes: Uint8Array): string {
  const [first, second] = bytes;
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || (first === 0 && second !== 0)) return "utf-16be";
  return isUtf8(bytes) ? "utf-8" : "windows-1252";
}

const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;

/** Its one mark may be the decimal one, or may set thousands apart. */
export const AMBIGUOUS_NUMBER = /^[+-]?[1-9]\d{0,2}([.,])\d{3}$/;

/** NaN unless the text is a plain decimal number. `Number` alone takes "", "0x10" and " " too. */
export function parseDecimal(text: string): number {
  return DECIMAL.test(text) ? Number(text) : Number.NaN;
}
