import { NONE } from "../../problem/chains.js";

/**
 * Makes room for a key in a bounded sorted list, and writes it there. Returns its offset, at which the caller adds
 * the rest of the record, or NONE if the list is full of keys that are no higher.
 *
 * The list is the records of `width` numbers from offset `first` up to `end`, and may grow up to `limit`. Each record
 * begins with its key, and the lowest key comes first. A full list drops its last record. Of equal keys, the
 * earlier stays ahead.
 */
export function insertKey(
  records: Int32Array | Float64Array,
  first: number,
  end: number,
  limit: number,
  width: number,
  key: number,
): number {
  let at = end;
  if (end === limit) {
    at -= width;
    if (key >= records[at]!) return NONE;
  }
  for (; at > first && records[at - width]! > key; at -= width) {
    for (let i = 0; i < width; i++) records[at + i] = records[at - width + i]!;
  }
  records[at] = key;
  return at;
}
