import { type DescField, type DescMessage, ScalarType } from "@bufbuild/protobuf";
import { BinaryReader, WireType } from "@bufbuild/protobuf/wire";
import { badBody, badField, messageOf, ServiceError } from "../../errors.js";
import { checkHeapNeed, type Reading } from "../reading.js";
import { messageType, pathTo } from "./descriptors.js";

/** Estimated bytes of heap for a decoded message, and for a number in an array that grows as it is decoded. */
const HEAP_PER_MESSAGE = 200;
const HEAP_PER_NUMBER = 24;

export interface Codec<Message> {
  decode(bytes: Uint8Array): Message;
}

/** Decodes protobuf strictly. ts-proto alone would skip a field that it does not know, and so ignore a rule. */
export function readWireMessage<Message>(name: string, codec: Codec<Message>, bytes: Uint8Array, reading: Reading) {
  try {
    checkHeapNeed(inspect(messageType(name), bytes, "", reading), reading);
    return codec.decode(bytes);
  } catch (error) {
    if (error instanceof ServiceError) throw error;
    // If the task was cancelled, report that rather than a bad body.
    reading.checkpoint();
    throw badBody(`the bytes are no ${name}: ${messageOf(error)}`);
  }
}

/** Checks the fields against their descriptors, and returns the heap that decoding them needs. */
function inspect(type: DescMessage, bytes: Uint8Array, path: string, reading: Reading): number {
  const reader = new BinaryReader(bytes);
  let need = HEAP_PER_MESSAGE;
  while (reader.pos < reader.len) {
    const [number, wireType] = reader.tag();
    const field = type.fields.find((known) => known.number === number);
    if (field === undefined) throw badField(path, `${path || "the request"} has no field number ${number}`);
    const fieldPath = pathTo(path, field.jsonName);
    const isPacked = field.fieldKind === "list" && wireType === WireType.LengthDelimited;
    if (wireType !== wireTypeOf(field) && !isPacked) throw badField(fieldPath, `${fieldPath} has the wrong wire type`);

    if (field.fieldKind === "enum") {
      const value = reader.int32();
      if (field.enum.value[value] === undefined) throw badField(fieldPath, `${fieldPath} cannot be ${value}`);
    } else if (wireType !== WireType.LengthDelimited) {
      reader.skip(wireType);
      need += HEAP_PER_NUMBER;
    } else {
      need += inspectContent(field, reader.bytes(), fieldPath, reading);
      checkHeapNeed(need, reading);
      reading.checkpoint();
    }
  }
  return need;
}

function inspectContent(field: DescField, bytes: Uint8Array, path: string, reading: Reading): number {
  if (field.fieldKind === "map") return HEAP_PER_MESSAGE + 2 * bytes.length;
  if (field.message !== undefined) return inspect(field.message, bytes, path, reading);
  if (field.fieldKind !== "list") return 2 * bytes.length;
  if (field.scalar !== ScalarType.DOUBLE) return HEAP_PER_NUMBER * bytes.length;
  if (bytes.length % 8 !== 0) throw badField(path, `${path} ends in the middle of a number`);
  return (HEAP_PER_NUMBER * bytes.length) / 8;
}

function wireTypeOf(field: DescField): WireType {
  if (field.fieldKind === "map" || field.message !== undefined) return WireType.LengthDelimited;
  if (field.scalar === ScalarType.STRING || field.scalar === ScalarType.BYTES) return WireType.LengthDelimited;
  return field.scalar === ScalarType.DOUBLE ? WireType.Bit64 : WireType.Varint;
}
