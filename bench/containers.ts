import { fileURLToPath } from "node:url";
import { GenericContainer, Network, type StartedTestContainer, Wait } from "testcontainers";

const ROOT = fileURLToPath(new URL("..", import.meta.url));
const IMAGE = "roundsman:test";
const PORTS = { http: 8080, grpc: 50_051 };
const START_MS = 180_000;

type Variables = Record<string, string>;

export async function buildImage(): Promise<void> {
  const { NODE_IMAGE } = process.env;
  await GenericContainer.fromDockerfile(ROOT)
    // With no target, Docker's classic builder would build the maps stage too, which needs Debian's mirror.
    .withTarget("service")
    .withBuildArgs(NODE_IMAGE ? { NODE_IMAGE } : {})
    .build(IMAGE, { deleteOnExit: false });
}

/** The image, restricted as in the Helm chart: a read-only root and no capabilities. */
class ServiceContainer extends GenericContainer {
  constructor(variables: Variables) {
    super(IMAGE);
    this.hostConfig.ReadonlyRootfs = true;
    this.withDroppedCapabilities("ALL")
      .withEnvironment(variables)
      .withExposedPorts(PORTS.http, PORTS.grpc)
      .withWaitStrategy(Wait.forHttp("/readyz", PORTS.http))
      .withStartupTimeout(START_MS);
  }
}

/** The mapped ports change when the container restarts, so ask again afterwards. */
export function addressesOf(container: StartedTestContainer): { url: string; grpcAddress: string } {
  const at = (port: number) => `${container.getHost()}:${container.getMappedPort(port)}`;
  return { url: `http://${at(PORTS.http)}`, grpcAddress: at(PORTS.grpc) };
}

/** A single replica uses the embedded store. Several share a Redis. */
export async function startReplicas(count: number, variables: Variables) {
  const network = await new Network().start();
  const started: StartedTestContainer[] = [];
  const start = async (container: GenericContainer) => {
    const running = await container.withNetwork(network).start();
    started.push(running);
    return running;
  };
  const stop = async () => {
    await Promise.all(started.map((container) => container.stop()));
    await network.stop();
  };
  try {
    if (count > 1) await start(redisContainer());
    const all: Variables = count > 1 ? { ...variables, ROUNDSMAN_REDIS_URL: "redis://redis:6379" } : variables;
    return { replicas: await Promise.all(Array.from({ length: count }, () => start(new ServiceContainer(all)))), stop };
  } catch (error) {
    await stop();
    throw error;
  }
}

function redisContainer(): GenericContainer {
  return new GenericContainer(process.env.REDIS_IMAGE || "redis:7")
    .withNetworkAliases("redis")
    .withCommand(["redis-server", "--protected-mode", "no", "--appendonly", "yes"])
    .withWaitStrategy(Wait.forLogMessage("Ready to accept connections"));
}
