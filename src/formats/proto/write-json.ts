import type { DescField, DescMessage } from "@bufbuild/protobuf";
import { messageType, TIMESTAMP } from "./descriptors.js";

/** A reply in proto3 JSON, its fields in the proto's order and its zeros written too. */
export function writeJsonMessage(name: string, message: object): string {
  return JSON.stringify(toJson(messageType(name), message));
}

function toJson(type: DescMessage, message: object): unknown {
  // ts-proto holds a Timestamp as a Date, and an enum as its name. Both stringify as they should.
  if (type.typeName === TIMESTAMP) return message;
  const values = message as Record<string, unknown>;
  return Object.fromEntries(type.fields.map((field) => [field.jsonName, fieldToJson(field, values[field.localName])]));
}

function fieldToJson({ message: type }: DescField, value: unknown): unknown {
  if (type === undefined || value === undefined) return value;
  return Array.isArray(value) ? value.map((item: object) => toJson(type, item)) : toJson(type, value as object);
}
