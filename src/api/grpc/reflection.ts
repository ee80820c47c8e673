import { fromJson, type JsonValue, toBinary } from "@bufbuild/protobuf";
import { FileDescriptorProtoSchema, FileDescriptorSetSchema } from "@bufbuild/protobuf/wkt";
import { ReflectionService } from "@grpc/reflection";
import healthJson from "../../gen/health-descriptors.json" with { type: "json" };
import { commentedFiles } from "../commented-proto.js";

/** Serves buf's descriptors. Those that proto-loader rebuilds lose their imports, and misname the entries of maps. */
export function createReflection(): ReflectionService {
  const health = fromJson(FileDescriptorSetSchema, healthJson as unknown as JsonValue);
  const files = [...commentedFiles, ...health.file];
  const fileDescriptorProtos = files.map((file) => Buffer.from(toBinary(FileDescriptorProtoSchema, file)));
  // ReflectionService reads only `fileDescriptorProtos` of each entry, so the other fields can be left out.
  const definition = { all: { fileDescriptorProtos } };
  return new ReflectionService(definition as unknown as ConstructorParameters<typeof ReflectionService>[0]);
}
