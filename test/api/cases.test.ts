import { readFileSync } from "node:fs";
import { parse } from "csv-parse/sync";
import { describe, expect, test } from "vitest";
import { startService } from "../support/service.js";

const { rest, grpc } = await startService();
const read = (name) => readFileSync(new URL(`../cases/${name}`, import.meta.url));

const requests = read("requests.jsonl")
  .toString()
  .trim()
  .split(/\r?\n/)
  .map((line) => JSON.parse(line));

test.each(requests)("$name", async ({ request, expect: expected }) => {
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
