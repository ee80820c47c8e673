import { tooLarge } from "../../errors.js";
import type { Reading } from "../reading.js";

const [QUOTE, BACKSLASH, OPEN_ARRAY, CLOSE_ARRAY, OPEN_OBJECT, CLOSE_OBJECT] = Buffer.from('"\\[]{}');

/** Refuses JSON that is nested too deep, before it is parsed. */
export function checkDepth(text: Buffer, { ceilings }: Reading): void {
  let depth = 0;
  let isInString = false;
  for (let at = 0; at < text.length; at++) {
    const sign = text[at];
    if (sign === QUOTE) isInString = !isInString;
    else if (isInString) at += sign === BACKSLASH ? 1 : 0;
    else if (sign === CLOSE_ARRAY || sign === CLOSE_OBJECT) depth--;
    else if ((sign === OPEN_ARRAY || sign === OPEN_OBJECT) && ++depth > ceilings.jsonDepth) {
      const near = JSON.stringify(text.toString("utf8", Math.max(0, at - 40), at + 1));
      throw tooLarge(`the JSON may be nested at most ${ceilings.jsonDepth} deep, but is deeper at the end of ${near}`);
    }
  }
}
