import { fromJson, type JsonValue } from "@bufbuild/protobuf";
import { FileDescriptorSetSchema } from "@bufbuild/protobuf/wkt";
import descriptorsJson from "../gen/commented-descriptors.json" with { type: "json" };

/** The public proto's files with their comments, for gRPC's reflection and the OpenAPI document. */
export const commentedFiles = fromJson(FileDescriptorSetSchema, descriptorsJson as unknown as JsonValue).file;
