import { Metadata, type StatusObject, status } from "@grpc/grpc-js";
import type { Fault } from "../../errors.js";
import { BadRequest, ErrorInfo, RetryInfo, Status } from "../../gen/google/rpc/status.js";
import { statusNames } from "../status-names.js";

/** The message stands three times in the trailers, and some clients refuse trailers of over 8 KiB. */
const LONGEST_MESSAGE_BYTES = 1400;

export function toGrpcStatus({ kind, reason, message: whole, field, retryAfterSeconds }: Fault): StatusObject {
  const message = shortened(whole);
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

function shortened(message: string): string {
  const bytes = Buffer.from(message);
  return bytes.length <= LONGEST_MESSAGE_BYTES ? message : `${bytes.toString("utf8", 0, LONGEST_MESSAGE_BYTES)}…`;
}

function detail(type: string, value: Uint8Array) {
  return { typeUrl: `type.googleapis.com/google.rpc.${type}`, value };
}
