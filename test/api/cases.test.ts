import { readFileSync } from "node:fs";
import { parse } from "csv-parse/sync";
import { describe, expect, test } from "vitest";
import { endOf } from "../support/clients.js";
import { startService } from "../support/service.js";

const { rest, grpc, url } = await startService();
const read = (name) => readFileSync(new URL(`../cases/${name}`, import.meta.url));

const linesOf = (name) =>
  read(name)
    .toString()
    .trim()
    .split(/\r?\n/)
    .map((line) => JSON.parse(line));

test.each(linesOf("requests.jsonl"))("$name", async ({ request, expect: expected }) => {
  const { status, mentions, state, cost, finishTime, violation, ...lists } = expected;
  const answer = await rest.solve(request).catch((refusal) => refusal);
  expect([answer.status, answer.state]).toEqual([status, state]);
  for (const word of mentions ?? []) expect(answer.message).toContain(word);
  if (state) expect(answer.tour).toMatchObject(lists);
  if (cost !== undefined) expect(answer.tour.cost).toBeCloseTo(cost, 3);
  if (finishTime !== undefined) expect(answer.tour.finishTime).toBeCloseTo(finishTime, 3);
  if (violation) expect(answer.tour.violations.map(({ kind }) => kind)).toContain(violation);
});

const REFUSALS = { "cut-short.tsp": /declares 5 points, but only 3/, "stops-gap.csv": /line 3: column "lat" is empty/ };

describe.each([
  ["as the body", (bytes) => rest.solve(bytes)],
  ["in fileBytes over gRPC", (fileBytes) => grpc.solve({ instance: { fileBytes } })],
])("%s", (_, solve) => {
  test.each(parse(read("files.csv"), { columns: true }))("$file: $why", async ({ file, cost }) => {
    const answer = solve(read(`files/${file}`));
    if (cost === "refused") await expect(answer).rejects.toThrow(REFUSALS[file]);
    else expect((await answer).tour.cost).toBeCloseTo(Number(cost), 1);
  });
});

const saved = linesOf("saved/expected.jsonl");

function expectSaved(job, { cost, finishTime, first, warning, refusal }) {
  if (refusal)
    return expect(job).toMatchObject({ status: "INVALID_ARGUMENT", message: expect.stringContaining(refusal) });
  expect(job.state).toBe("SUCCEEDED");
  if (cost !== undefined) expect(Math.abs(job.tour.cost - cost)).toBeLessThan(0.1);
  if (finishTime !== undefined) expect(Math.abs(job.tour.finishTime - finishTime)).toBeLessThan(0.1);
  if (first) expect(job.tour.ids[0]).toBe(first);
  if (warning) expect(job.warnings.join()).toContain(warning);
}

describe("a file as someone saved it", () => {
  test.each(saved)("is solved: $file?$query", async ({ file, query, expect: expected }) => {
    const answer = rest.call("POST", `/v1/solve?${query}`, read(`saved/${file}`));
    expectSaved(await answer.catch((refusal) => refusal), expected);
  });

  test("is read the same from a stored job, which keeps its query", async () => {
    const accepted = saved.filter(({ expect: expected }) => !expected.refusal);
    expect(accepted).toHaveLength(26);
    for (const { file, query, expect: expected } of accepted) {
      const job = await rest.call("POST", `/v1/jobs?${query}`, read(`saved/${file}`));
      expectSaved(await endOf(rest, job), expected);
    }
  });

  test("has the query's reach over gRPC", async () => {
    const { tour } = await grpc.solve({
      instance: {
        fileBytes: read("saved/own-headings.csv"),
        fileOptions: { columns: "lat:Nord,lon:Ost,earliest:Ab,latest:Spaetestens um" },
        speed: 36,
        speedUnit: "km/h",
        serviceTime: 60,
      },
      route: { startId: "Depot", startAt: "2026-03-28T08:00" },
    });
    expect(tour.cost).toBeCloseTo(66_450.2, 0);
    expect(tour.visits.slice(0, 2).map(({ serviceStart, departure }) => departure - serviceStart)).toEqual([0, 60]);
    expect(tour.startTime).toBe(28_800);
  });
});

describe("a form, as curl -F sends it", () => {
  const post = async (query, parts) => {
    const body = new FormData();
    for (const [name, value] of parts) body.append(name, value instanceof Uint8Array ? new Blob([value]) : value);
    return fetch(`${url}/v1/solve?${query}`, { method: "POST", body });
  };
  const workbook = ["upload", read("saved/workbook.xlsx")];

  test("has its file read, and its fields beside those of the query", async () => {
    const job = await (await post("speed=10", [workbook, ["startTime", "08:00"]])).json();
    expectSaved(job, { cost: 66_450.2 });
    const text = await post("", [
      ["file", "x,y\n0,0\n3,4"],
      ["format", "tsplib"],
    ]);
    expect(await text.text()).toContain("Length = 10");
  });

  test.each([
    [[["speed", "10"]], /the form has no file; .* -F file=@/],
    [[workbook, workbook], /several files/],
    [[workbook, ["sped", "10"]], /no query field "sped"; did you mean speed/],
  ])("is refused with the cause: %#", async (parts, message) => {
    expect((await (await post("", parts)).json()).error.message).toMatch(message);
  });

  test("that is cut short is refused, and a body that is no form is read as it is", async () => {
    const headers = { "content-type": "multipart/form-data; boundary=b" };
    const cut = '--b\r\nContent-Disposition: form-data; name="file"; filename="a"\r\n\r\nx,y\n0,0';
    await expect(rest.call("POST", "/v1/solve", cut, headers)).rejects.toThrow(/the form cannot be read/);
    expect((await rest.call("POST", "/v1/solve", "x,y\n0,0\n3,4", headers)).tour.cost).toBe(10);
  });
});
