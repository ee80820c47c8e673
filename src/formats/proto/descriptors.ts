import { createFileRegistry, type DescMessage, fromJson, type JsonValue } from "@bufbuild/protobuf";
import { FileDescriptorSetSchema } from "@bufbuild/protobuf/wkt";
import descriptorsJson from "../../gen/descriptors.json" with { type: "json" };

/** The public proto and what it imports. Its comments are left out, since decoding them would slow every start. */
export const registry = createFileRegistry(fromJson(FileDescriptorSetSchema, descriptorsJson as unknown as JsonValue));

export const PACKAGE = "roundsman.v1";
export const TIMESTAMP = "google.protobuf.Timestamp";

export function messageType(name: string): DescMessage {
  const type = registry.getMessage(`${PACKAGE}.${name}`);
  if (type === undefined) throw new Error(`the proto has no message ${name}`);
  return type;
}

export function pathTo(parent: string, field: string): string {
  return parent === "" ? field : `${parent}.${field}`;
}
