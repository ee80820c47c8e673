import { toBinary } from "@bufbuild/protobuf";
import { FileDescriptorProtoSchema } from "@bufbuild/protobuf/wkt";
import { loadSync, type PackageDefinition } from "@grpc/proto-loader";
import { ReflectionService } from "@grpc/reflection";
import { protoPath as healthProtoPath } from "grpc-health-check";
import { descriptorSet } from "../../formats/proto/descriptors.js";

/** Serves buf's descriptors, since those that proto-loader rebuilds lose their imports. */
export function createReflection(): ReflectionService {
  const fileDescriptorProtos = descriptorSet.file.map((file) => Buffer.from(toBinary(FileDescriptorProtoSchema, file)));
  // ReflectionService reads only `fileDescriptorProtos` of each entry, so the other fields can be left out.
  const own = { roundsman: { fileDescriptorProtos } } as unknown as PackageDefinition;
  return new ReflectionService({ ...own, ...loadSync(healthProtoPath) });
}
