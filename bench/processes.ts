import { type ChildProcess, spawn } from "node:child_process";
import { randomInt } from "node:crypto";
import { once } from "node:events";
import { type AddressInfo, createServer } from "node:net";
import { createInterface } from "node:readline";

/** A program that can be killed and started again. It never outlives this process. */
export class Restartable {
  /** The lines of its output that `keeps` accepts, across restarts. */
  readonly lines: string[] = [];
  private child: ChildProcess | undefined;
  private exited: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly command: readonly string[],
    private readonly readyLine: RegExp,
    private readonly keeps: (line: string) => boolean = () => false,
  ) {}

  async start(): Promise<this> {
    const [program, ...flags] = this.command;
    const child = spawn(program!, flags, { stdio: ["ignore", "pipe", "inherit"] });
    const kill = () => child.kill("SIGKILL");
    process.once("exit", kill);
    this.child = child;
    this.exited = once(child, "close").finally(() => process.off("exit", kill));
    await new Promise<void>((resolve, reject) => {
      createInterface(child.stdout).on("line", (line) => {
        if (this.keeps(line)) this.lines.push(line);
        if (this.readyLine.test(line)) resolve();
      });
      this.exited.then(() => reject(new Error(`${this.command.join(" ")} did not start`)), reject);
    });
    return this;
  }

  get pid(): number | undefined {
    return this.child?.pid;
  }

  signal(name: NodeJS.Signals): void {
    this.child?.kill(name);
  }

  async stop(signal: NodeJS.Signals = "SIGKILL"): Promise<void> {
    this.signal(signal);
    await this.exited;
  }
}

const taken = new Set<number>();
/** Below the system's ephemeral ports, so that no outgoing connection takes a server's port while it restarts. */
const PORTS = { first: 15_000, count: 15_000 };

export async function freePort(): Promise<number> {
  for (;;) {
    const server = createServer().listen(PORTS.first + randomInt(PORTS.count), "127.0.0.1");
    const isFree = await once(server, "listening").then(Boolean, () => false);
    if (!isFree) continue;
    const { port } = server.address() as AddressInfo;
    await once(server.close(), "close");
    if (taken.size < taken.add(port).size) return port;
  }
}
