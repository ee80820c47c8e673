import { once } from "node:events";
import { connect, createServer, type Socket } from "node:net";
import { freePort } from "./processes.js";

/** A TCP proxy on loopback. It stands for a host name or a virtual address that a failover moves. */
export class Relay {
  private readonly sockets = new Set<Socket>();
  private readonly server = createServer({ noDelay: true }, (socket) => this.join(socket));

  private constructor(
    readonly port: number,
    /** The port that new connections go to. */
    public target: number,
  ) {}

  static async to(target: number): Promise<Relay> {
    const relay = new Relay(await freePort(), target);
    await once(relay.server.listen(relay.port, "127.0.0.1"), "listening");
    return relay;
  }

  /** The connections that are open now stay open, and carry nothing more. */
  silence(): void {
    for (const socket of this.sockets) socket.unpipe().resume();
  }

  close(): void {
    this.server.close();
    for (const socket of this.sockets) socket.destroy();
  }

  private join(client: Socket): void {
    const server = connect({ port: this.target, host: "127.0.0.1", noDelay: true });
    for (const [from, to] of [
      [client, server],
      [server, client],
    ] as const) {
      this.sockets.add(from);
      from
        .on("error", () => {})
        .on("close", () => {
          this.sockets.delete(from);
          to.destroy();
        });
      from.pipe(to);
    }
  }
}
