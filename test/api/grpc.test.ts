import { execFile } from "node:child_process";
import { once } from "node:events";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { create, createFileRegistry, fromBinary } from "@bufbuild/protobuf";
import { FileDescriptorProtoSchema, FileDescriptorSetSchema } from "@bufbuild/protobuf/wkt";
import { credentials, loadPackageDefinition, status } from "@grpc/grpc-js";
import { loadSync } from "@grpc/proto-loader";
import { protoPath as healthProto } from "grpc-health-check";
import { expect, onTestFinished, test, vi } from "vitest";
import { BadRequest, ErrorInfo, Status } from "../../src/gen/google/rpc/status.js";
import { SolveRequest } from "../../src/gen/roundsman/v1/solver.js";
import { toMessage } from "../support/clients.js";
import { endless, expectHonestTour, randomMatrix } from "../support/instances.js";
import { hasGrpcurl } from "../support/needs.js";
import { startService } from "../support/service.js";

const service = await startService();
const pathOf = (relative) => fileURLToPath(new URL(`../../${relative}`, import.meta.url));

function connect(protoFile, pick, options = {}) {
  const Client = pick(loadPackageDefinition(loadSync(protoFile, { enums: String })));
  const client = new Client(service.grpcAddress, credentials.createInsecure(), options);
  onTestFinished(() => client.close());
  return client;
}

test("a client made from the proto by another library is understood", async () => {
  const client = connect(pathOf("proto/roundsman/v1/solver.proto"), ({ roundsman }) => roundsman.v1.SolverService);
  const job = await promisify(client.solve.bind(client))({ instance: { matrix: { cells: [0, 3, 4.5, 0] } } });
  expect(job).toMatchObject({ state: "SUCCEEDED", tour: { order: [0, 1], cost: 7.5 } });
});

test("a deadline nearer than the time limit ends the search, and is answered with a tour", async () => {
  const request = endless();
  const deadline = Date.now() + 300;
  // Only this thread's clock goes back. The worker sees the deadline come, but gRPC's timers never cut the call off.
  vi.setSystemTime(deadline - 600_000);
  onTestFinished(() => vi.useRealTimers());
  const job = await service.grpc.solve(request, { deadline });
  expect(job).toMatchObject({ state: "SUCCEEDED", stopReason: "TIME_LIMIT" });
  expectHonestTour(request.instance, job.tour);
});

test("a matrix past gRPC's usual 4 MiB is taken", async () => {
  const instance = { matrix: randomMatrix(800) };
  expectHonestTour(instance, (await service.grpc.solve({ instance, limits: { evaluations: 5 } })).tour);
});

test("a refusal has ErrorInfo and BadRequest in its details", async () => {
  const error = await service.grpc.solve({ ...endless(4), route: { start: 4 } }).catch((refusal) => refusal);
  const { code, details } = Status.decode(error.metadata.get("grpc-status-details-bin")[0]);
  expect(code).toBe(status.INVALID_ARGUMENT);
  expect(ErrorInfo.decode(details[0].value).reason).toBe("BAD_FIELD");
  expect(BadRequest.decode(details[1].value).fieldViolations).toMatchObject([{ field: "route.start" }]);
});

const valid = SolveRequest.encode(toMessage(endless(3))).finish();

test.each([
  ["a field that the proto lacks", [...valid, 0xf8, 0x06, 1], "field number 111"],
  ["a message that is cut off", valid.subarray(0, 20), "no SolveRequest"],
  ["a number where a message belongs", [0x08, 1], "wire type"],
  ["no instance", [], "instance is missing"],
])("%s is refused", async (_, bytes, words) => {
  const { raw } = service.grpc;
  const send = promisify(raw.makeUnaryRequest.bind(raw));
  const refusal = { code: status.INVALID_ARGUMENT, details: expect.stringContaining(words) };
  await expect(send("/roundsman.v1.SolverService/Solve", Buffer.from, String, bytes)).rejects.toMatchObject(refusal);
});

test.each(["", "roundsman.v1.SolverService"])("the health of %j is SERVING", async (name) => {
  const client = connect(healthProto, ({ grpc }) => grpc.health.v1.Health);
  expect(await promisify(client.check.bind(client))({ service: name })).toEqual({ status: "SERVING" });
});

test.each([0, 2])("health takes no large request, with the compression %i", async (algorithm) => {
  const options = { "grpc.default_compression_algorithm": algorithm };
  const client = connect(healthProto, ({ grpc }) => grpc.health.v1.Health, options);
  const check = promisify(client.check.bind(client));
  await expect(check({ service: "x".repeat(100_000) })).rejects.toMatchObject({ code: status.RESOURCE_EXHAUSTED });
});

/** The descriptors that reflection gives for a name, in a registry that checks them strictly. */
async function reflect(fileContainingSymbol) {
  const proto = pathOf("node_modules/@grpc/reflection/build/proto/grpc/reflection/v1/reflection.proto");
  const stream = connect(proto, ({ grpc }) => grpc.reflection.v1.ServerReflection).serverReflectionInfo();
  const [reply] = await once(stream.end({ fileContainingSymbol }), "data");
  const file = reply.fileDescriptorResponse.fileDescriptorProto.map((bytes) =>
    fromBinary(FileDescriptorProtoSchema, bytes),
  );
  return createFileRegistry(create(FileDescriptorSetSchema, { file: file.toReversed() }));
}

test("reflection gives descriptors from which a client can be built", async () => {
  const registry = await reflect("roundsman.v1.SolverService");
  expect(registry.getService("roundsman.v1.SolverService").method.solveStream.methodKind).toBe("server_streaming");
  expect(registry.getMessage("roundsman.v1.Route").field.start.proto.proto3Optional).toBe(true);
  const { proto } = (await reflect("grpc.health.v1.Health")).getMessage("grpc.health.v1.HealthListResponse");
  expect(proto.nestedType).toMatchObject([{ name: "StatusesEntry" }]);
  expect((await reflect("google.rpc.ErrorInfo")).getMessage("google.rpc.RetryInfo").name).toBe("RetryInfo");
});

test.runIf(hasGrpcurl)("grpcurl lists, describes and calls every service, and shows an error's details", async () => {
  const grpcurl = (data, ...words) =>
    promisify(execFile)("grpcurl", [
      "-plaintext",
      ...(data ? ["-d", JSON.stringify(data)] : []),
      service.grpcAddress,
      ...words,
    ]);
  const services = (await grpcurl(undefined, "list")).stdout.trim().split("\n");
  expect(services).toEqual(["grpc.health.v1.Health", "roundsman.v1.SolverService"]);
  for (const name of services) expect((await grpcurl(undefined, "describe", name)).stdout).toContain("rpc ");
  for (const method of ["Check", "List"])
    expect((await grpcurl({}, `${services[0]}/${method}`)).stdout).toContain("SERVING");
  const instance = { matrix: { cells: [0, 3, 4.5, 0] } };
  expect(JSON.parse((await grpcurl({ instance }, `${services[1]}/Solve`)).stdout).tour.cost).toBe(7.5);
  const { stderr } = await grpcurl({ instance, route: { start: 9 } }, `${services[1]}/Solve`).catch((error) => error);
  expect(stderr).toMatch(/"reason": "BAD_FIELD".*"field": "route.start"/s);
});

test("Evaluate and Solve keep the rules of a day, and explain a stop left out", async () => {
  const stops = [{}, { delivery: [4], serviceTime: 10 }, { id: "Piano", delivery: [9], skipCost: 50 }, { skipCost: 1 }];
  const matrix = stops.map((_, from) => stops.map((_, to) => 20 * Math.abs(from - to)));
  const route = { capacity: [10], breaks: [{ duration: 5, earliest: 35, latest: 40 }] };
  const request = { instance: { stops, matrix }, route, initialOrder: [0, 1] };
  for (const client of [service.rest, service.grpc]) {
    expect((await client.evaluate(request)).tour).toMatchObject({
      objectiveValue: 91,
      finishTime: 55,
      visits: [{ load: [4] }, { load: [0] }],
      breaks: [{ afterVisits: 2, start: 35, end: 40 }],
      skipped: [
        {
          stop: 2,
          id: "Piano",
          reason: "OVERLOAD",
          message: expect.stringContaining("13 is aboard, but capacity[0] is 10"),
        },
        { stop: 3, reason: "KIND_UNSPECIFIED", message: expect.stringContaining("costs 79 more") },
      ],
    });
    await expect(client.evaluate({ ...request, initialOrder: [0, 2] })).rejects.toThrow("stop 1 is missing");
    expect((await client.solve(request)).tour).toMatchObject({
      order: [0, 1],
      skipped: [{ reason: "OVERLOAD" }, { stop: 3 }],
    });
    await expect(client.solve({ ...request, algorithm: "CLK" })).rejects.toThrow("CLK cannot keep route.capacity");
  }
});
