import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { expect, test } from "vitest";
import { parseKeys } from "../src/access/keys.js";
import { ROOT } from "./support/command.js";
import { hasCurl, hasGrpcPython, python } from "./support/needs.js";
import { newFolder, startService } from "./support/service.js";

const { url, grpcAddress } = await startService({ apiKeys: parseKeys("north:hush") });

async function run([program, ...flags], variables = {}) {
  const env = { ...process.env, ROUNDSMAN_API_KEY: "hush", ...variables };
  return (await promisify(execFile)(program, flags, { cwd: ROOT, env })).stdout;
}

test.runIf(hasCurl)("the curl example prints a tour as CSV", async () => {
  const rows = (await run(["sh", "examples/clients/curl.sh", url])).trim().split("\n");
  expect([rows.length, rows[0], rows[1]]).toEqual([
    9,
    expect.stringMatching(/id,stop/),
    expect.stringMatching(/^depot,0/),
  ]);
});

test("the TypeScript example solves on the service and in its own process, which then ends", async () => {
  const output = await run([process.execPath, "--import", "tsx", "examples/clients/client.ts", url]);
  expect(output).toMatch(/SUCCEEDED.* depot > \w+ > school > \w+\nin this process: \D*14/);
});

test.runIf(hasGrpcPython)("the Python example solves over gRPC", async () => {
  const stubs = newFolder();
  const outputs = [`--python_out=${stubs}`, `--grpc_python_out=${stubs}`];
  await run([python, "-m", "grpc_tools.protoc", "-I", "proto", ...outputs, "proto/roundsman/v1/solver.proto"]);
  const output = await run([python, "examples/clients/client.py", grpcAddress], { PYTHONPATH: stubs });
  expect(output).toContain("SUCCEEDED 9.5 depot > school > bakery");
});
