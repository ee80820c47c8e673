import { Client, credentials } from "@grpc/grpc-js";

/** A client with a connection of its own, as a separate caller would have. */
export function connectGrpc(address: string, secure = false): Client {
  const options = { "grpc.use_local_subchannel_pool": 1, "grpc.max_receive_message_length": -1 };
  return new Client(address, secure ? credentials.createSsl() : credentials.createInsecure(), options);
}
