import { type DescField, type DescMessage, type DescMethod, ScalarType } from "@bufbuild/protobuf";
import type { JsonObject } from "../../formats/json/object.js";
import { messageType, PACKAGE, TIMESTAMP } from "../../formats/proto/descriptors.js";
import { commentedFiles } from "../commented-proto.js";

/** Field numbers in descriptor.proto. A descriptor files each comment under a path made of these numbers. */
const FIELD_NUMBERS = { message: 4, nestedMessage: 3, field: 2, service: 6, method: 2 };

function pathOf(part: DescMessage | DescField | DescMethod): number[] {
  if (part.kind === "field")
    return [...pathOf(part.parent), FIELD_NUMBERS.field, part.parent.proto.field.indexOf(part.proto)];
  if (part.kind === "rpc") {
    const { file, methods } = part.parent;
    return [FIELD_NUMBERS.service, file.services.indexOf(part.parent), FIELD_NUMBERS.method, methods.indexOf(part)];
  }
  return part.parent === undefined
    ? [FIELD_NUMBERS.message, part.file.proto.messageType.indexOf(part.proto)]
    : [...pathOf(part.parent), FIELD_NUMBERS.nestedMessage, part.parent.proto.nestedType.indexOf(part.proto)];
}

export function commentOn(part: DescMessage | DescField | DescMethod): string | undefined {
  const { file } = part.kind === "message" ? part : part.parent;
  const path = pathOf(part).join();
  const { sourceCodeInfo } = commentedFiles.find(({ name }) => name === file.proto.name)!;
  const location = sourceCodeInfo?.location.find((candidate) => candidate.path.join() === path);
  return location?.leadingComments.replace(/\s+/g, " ").trim() || undefined;
}

const nameOf = (type: DescMessage) => type.typeName.slice(PACKAGE.length + 1);

export function referTo(type: DescMessage): JsonObject {
  return { $ref: `#/components/schemas/${nameOf(type)}` };
}

const scalarSchemas: Partial<Record<ScalarType, JsonObject>> = {
  [ScalarType.DOUBLE]: { type: "number", format: "double" },
  [ScalarType.UINT32]: { type: "integer", minimum: 0, maximum: 2 ** 32 - 1 },
  [ScalarType.BOOL]: { type: "boolean" },
  [ScalarType.STRING]: { type: "string" },
  [ScalarType.BYTES]: { type: "string", contentEncoding: "base64" },
};

export function fieldSchema(field: DescField): JsonObject {
  const description = commentOn(field);
  const value = valueSchema(field);
  if (field.fieldKind === "list") return { description, type: "array", items: value };
  if (field.fieldKind === "map") return { description, type: "object", additionalProperties: value };
  return { description, ...value };
}

function valueSchema(field: DescField): JsonObject {
  if (field.message?.typeName === TIMESTAMP) return { type: "string", format: "date-time" };
  if (field.message !== undefined) return referTo(field.message);
  if (field.enum !== undefined) return { type: "string", enum: field.enum.values.map(({ name }) => name) };
  return scalarSchemas[field.scalar]!;
}

/** The fields without which a message of a request means nothing. */
const NEEDED: Record<string, string[]> = {
  SolveRequest: ["instance"],
  Matrix: ["cells"],
  Shipment: ["pickup", "dropoff"],
  Precedence: ["before", "after"],
  Break: ["duration", "latest"],
};

/** A reply always has every field that is neither `optional` nor a message. */
function requiredIn(type: DescMessage, isSent: boolean): string[] | undefined {
  if (isSent) return NEEDED[nameOf(type)];
  return type.fields
    .filter(({ fieldKind, proto }) => fieldKind !== "message" && !proto.proto3Optional)
    .map(({ jsonName }) => jsonName);
}

function messageSchema(type: DescMessage, isSent: boolean): JsonObject {
  const properties = Object.fromEntries(type.fields.map((field) => [field.jsonName, fieldSchema(field)]));
  const schema = { description: commentOn(type), type: "object", required: requiredIn(type, isSent), properties };
  if (type !== messageType("Matrix")) return schema;
  const row = { type: "array", items: { type: ["number", "null"] } };
  return { oneOf: [{ description: "One row for each stop; null forbids a leg.", type: "array", items: row }, schema] };
}

function withNested(roots: readonly DescMessage[]): Set<DescMessage> {
  const types = new Set(roots);
  for (const type of types) {
    for (const { message } of type.fields) if (message !== undefined) types.add(message);
  }
  return types;
}

/** The schemas of these messages and of every message nested in them, by name. */
export function schemasOf(request: DescMessage, replies: readonly DescMessage[]): JsonObject {
  const sent = withNested([request]);
  const own = [...withNested([request, ...replies])].filter(({ typeName }) => typeName.startsWith(PACKAGE));
  return Object.fromEntries(own.map((type) => [nameOf(type), messageSchema(type, sent.has(type))]));
}
