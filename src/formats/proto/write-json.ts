import { setImmediate as nextTurn } from "node:timers/promises";
import type { DescField, DescMessage } from "@bufbuild/protobuf";
import { joinInTurns, lengthOf } from "../../bytes.js";
import { messageType, TIMESTAMP } from "./descriptors.js";
import { ITEMS_PER_TURN } from "./tour-in-turns.js";

/** A reply in proto3 JSON, its fields in the proto's order and its zeros written too. */
export function writeJsonMessage(name: string, message: object): string {
  return JSON.stringify(toJson(messageType(name), message));
}

/** The same text as `writeJsonMessage`. Long lists are written in slices, between which the event loop runs. */
export async function writeJsonInTurns(name: string, message: object): Promise<Buffer> {
  const type = messageType(name);
  if (!hasLongList(type, message)) return Buffer.from(writeJsonMessage(name, message));
  const pieces: Buffer[] = [];
  for (const piece of piecesOf(type, message)) {
    pieces.push(Buffer.from(piece));
    if (piece.length > ITEMS_PER_TURN) await nextTurn();
  }
  return joinInTurns(pieces, lengthOf(pieces));
}

const valueIn = (message: object, { localName }: DescField) => (message as Record<string, unknown>)[localName];

function hasLongList(type: DescMessage, message: object): boolean {
  return type.fields.some((field) => isLong(field, valueIn(message, field)));
}

function isLong({ message: type }: DescField, value: unknown): boolean {
  if (Array.isArray(value)) return value.length > ITEMS_PER_TURN;
  return type !== undefined && value !== undefined && hasLongList(type, value as object);
}

function* piecesOf(type: DescMessage, message: object): Generator<string> {
  const fields = type.fields.filter((field) => valueIn(message, field) !== undefined);
  for (const [index, field] of fields.entries()) {
    const value = valueIn(message, field);
    yield `${index === 0 ? "{" : ","}"${field.jsonName}":`;
    if (!isLong(field, value)) yield JSON.stringify(fieldToJson(field, value));
    else if (Array.isArray(value)) yield* slicesOf(field, value);
    else yield* piecesOf(field.message!, value as object);
  }
  yield "}";
}

function* slicesOf(field: DescField, list: unknown[]): Generator<string> {
  for (let at = 0; at < list.length; at += ITEMS_PER_TURN) {
    const items = JSON.stringify(fieldToJson(field, list.slice(at, at + ITEMS_PER_TURN))).slice(1, -1);
    yield `${at === 0 ? "[" : ","}${items}`;
  }
  yield "]";
}

function toJson(type: DescMessage, message: object): unknown {
  // ts-proto holds a Timestamp as a Date, and an enum as its name. Both stringify as they should.
  if (type.typeName === TIMESTAMP) return message;
  const json: Record<string, unknown> = {};
  for (const field of type.fields) json[field.jsonName] = fieldToJson(field, valueIn(message, field));
  return json;
}

function fieldToJson({ message: type }: DescField, value: unknown): unknown {
  if (type === undefined || value === undefined) return value;
  return Array.isArray(value) ? value.map((item: object) => toJson(type, item)) : toJson(type, value as object);
}
