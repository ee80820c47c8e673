export type JsonObject = Record<string, unknown>;

/** A list is no object, and neither is a matrix that the scanner has read. */
export function isJsonObject(value: unknown): value is JsonObject {
  return typeof value === "object" && value !== null && Object.getPrototypeOf(value) === Object.prototype;
}
