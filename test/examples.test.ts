import { execFile } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import AdmZip from "adm-zip";
import { describe, expect, test } from "vitest";
import { parseKeys } from "../src/access/keys.js";
import { ROOT } from "./support/command.js";
import { hasCurl, hasGrpcPython, hasGrpcurl, hasValhalla, python } from "./support/needs.js";
import { newFolder, startService } from "./support/service.js";

const { url, grpcAddress } = await startService({ apiKeys: parseKeys("north:hush") });
const keyless = await startService();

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

describe("the README's example", () => {
  const readme = readFileSync(join(ROOT, "README.md"), "utf8");
  const blocksIn = (language) =>
    [...readme.matchAll(new RegExp(`\`\`\`${language}\n(.*?)\`\`\``, "gs"))].map(([, text]) => text);
  const [setUp, request, sheet, stream, ...others] = blocksIn("sh");
  const shell = (command, variables = {}) =>
    run(
      ["sh", "-c", command.replace("localhost:8080", keyless.url).replace("localhost:50051", keyless.grpcAddress)],
      variables,
    );

  test("of setting up has the two commands, and no other goes untried", () => {
    expect([setUp.match(/^npm ci && npm (start|test) /gm).length, others]).toEqual([2, []]);
  });

  test.runIf(hasCurl)("of a request gets the answer that is shown", async () => {
    const shown = JSON.parse(blocksIn("json")[0]);
    shown.tour.cost = expect.closeTo(shown.tour.cost, 1);
    expect(JSON.parse(await shell(request))).toMatchObject(shown);
  });

  test.runIf(hasValhalla)("of a spreadsheet gives a driver's sheet", async () => {
    const folder = newFolder();
    await shell(sheet.replace("> ", `> ${folder}/`), { ROUNDSMAN_TILES_DIR: folder });
    const text = new AdmZip(join(folder, "sheet.xlsx")).readAsText("xl/sharedStrings.xml");
    for (const words of ["12 Oven Lane", "Break", "Drive (km)"]) expect(text).toContain(words);
    expect(text).not.toContain("straight lines");
  });

  test.runIf(hasGrpcurl)("of a stream ends with the best tour", async () => {
    expect(await shell(stream)).toMatch(/"RUNNING".*"SUCCEEDED".*"OPTIMAL"/s);
  });
});
