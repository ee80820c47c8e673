/** What grpc-js offers no public way to do. Tests cover each use, so an upgrade that moves these fields fails them. */
import { constants, type Http2Session, type ServerHttp2Stream } from "node:http2";
import type { ServerInterceptingCall, ServerInterceptor } from "@grpc/grpc-js";

/** The private fields of grpc-js's innermost call object. */
interface BaseCall {
  readonly stream: ServerHttp2Stream;
  maxReceiveMessageSize: number;
  readonly decoder: { maxReadMessageLength: number };
}

/** In a GOAWAY, it tells the client that every call which it has already begun will be served. */
const LAST_STREAM_ID = 2 ** 31 - 1;

/** A call's HTTP/2 stream. */
export const wireOf = (call: object) => (call as { call: BaseCall }).call.stream;

/** Adjusts each call, and puts no layer around it. */
function adjusting(adjust: (call: BaseCall, path: string) => void): ServerInterceptor {
  return ({ path }, call) => {
    adjust(call as unknown as BaseCall, path);
    return call as ServerInterceptingCall;
  };
}

/** Gives some methods a lower limit on a message's size than the server's, before and after unzipping. */
export function limitMessages(bytes: number, applies: (path: string) => boolean): ServerInterceptor {
  return adjusting((call, path) => {
    if (!applies(path)) return;
    call.maxReceiveMessageSize = bytes;
    call.decoder.maxReadMessageLength = bytes;
  });
}

/**
 * Asks a client that calls on an old connection to open a new one, which a balancer can send to a new replica. Its open
 * calls go on for as long as they take. `grpc.max_connection_age_ms` will not do: it closes the session, after which
 * the next keep-alive ping fails and cuts every stream.
 */
export function retireConnections(ageMs: number): ServerInterceptor {
  const dueAt = new WeakMap<Http2Session, number>();
  return adjusting(({ stream: { session } }) => {
    if (session === undefined) return;
    // Spread by a tenth, so that clients that connected together do not all return together.
    if (!dueAt.has(session)) dueAt.set(session, performance.now() + ageMs * (1 + Math.random() / 10));
    if (performance.now() < dueAt.get(session)!) return;
    dueAt.set(session, Infinity);
    session.goaway(constants.NGHTTP2_NO_ERROR, LAST_STREAM_ID);
  });
}
