import { distance } from "fastest-levenshtein";

const LONGEST_COMPARED = 100;

/** The end of an error about an unknown name: the name that was probably meant, and all valid names. */
export function suggest(unknown: string, known: readonly string[]): string {
  const typed = unknown.slice(0, LONGEST_COMPARED).toLowerCase();
  const likely = known.find((name) => distance(typed, name.toLowerCase()) <= (name.length > 4 ? 2 : 0));
  return `${likely === undefined ? "" : `did you mean ${likely}? `}known here: ${known.join(", ")}`;
}
