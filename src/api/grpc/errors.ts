import { Metadata, type StatusObject, status } from "@grpc/grpc-js";
import type { Fault } from "../../errors.js";
import { BadRequest, ErrorInfo, RetryInfo, Status } from "../../gen/google/rpc/status.js";
import { statusNames } from "../status-names.js";

export function toGrpcStatus({ kind, reason, message, field, retryAfterSeconds }: Fault): StatusObject {
  const code = status[statusNames[kind]];
  const details = [detail("ErrorInfo", ErrorInfo.encode({ reason, domain: "roundsman" }).finish())];
  if (field) {
    const fieldViolations = [{ field, description: message }];
    details.push(detail("BadRequest", BadRequest.encode({ fieldViolations }).finish()));
  }
  const metadata = new Metadata();
  if (retryAfterSeconds !== undefined) {
    details.push(
      detail("RetryInfo", RetryInfo.encode({ retryDelay: { seconds: retryAfterSeconds, nanos: 0 } }).finish()),
    );
    metadata.set("retry-after", String(retryAfterSeconds));
    metadata.set("grpc-retry-pushback-ms", String(1000 * retryAfterSeconds));
  }
  metadata.set("grpc-status-details-bin", Buffer.from(Status.encode({ code, message, details }).finish()));
  // grpc-js percent-encodes the message, which throws on half a surrogate pair.
  return { code, details: Buffer.from(message).toString(), metadata };
}

function detail(type: string, value: Uint8Array) {
  return { typeUrl: `type.googleapis.com/google.rpc.${type}`, value };
}
