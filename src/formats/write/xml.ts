import { escapeUTF8 } from "entities/escape";

export const XML_DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>';

/** XML 1.0 cannot hold most control characters, even escaped. */
export function xmlText(text: string): string {
  return escapeUTF8(text.replace(/[^\P{Cc}\t\n]|[\ufffe\uffff]/gu, " "));
}

/** JavaScript writes smaller numbers with an exponent, which GPX and KML do not allow. */
const SMALLEST_PLAIN = 1e-6;

export const decimal = (degrees: number) => (Math.abs(degrees) < SMALLEST_PLAIN ? degrees.toFixed(9) : `${degrees}`);
