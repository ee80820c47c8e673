import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { startService } from "../support/service.js";

const { rest } = await startService();
const read = (name) => readFileSync(new URL(`../cases/${name}`, import.meta.url));
const linesOf = (name) => read(name).toString().trim().split(/\r?\n/);

const UNBUILT_FIELDS = /"(windows|serviceTime|precedences|prefix|durations|speed)"/;
const UNBUILT_FILES = /\.(csv|txt|geojson)$/;

const requests = linesOf("requests.jsonl").map((line) => JSON.parse(line));
const isBuilt = ({ request }) => !UNBUILT_FIELDS.test(JSON.stringify(request));

test.each(requests.filter(isBuilt))("$name", async ({ request, expect: expected }) => {
  const { status, mentions, state, cost, violation, ...lists } = expected;
  const answer = await rest.solve(request).catch((refusal) => refusal);
  expect([answer.status, answer.state]).toEqual([status, state]);
  for (const word of mentions ?? []) expect(answer.message).toContain(word);
  if (state) expect(answer.tour).toMatchObject(lists);
  if (cost !== undefined) expect(answer.tour.cost).toBeCloseTo(cost, 3);
  if (violation) expect(answer.tour.violations.map(({ kind }) => kind)).toContain(violation);
});

test.each(requests.filter((entry) => !isBuilt(entry)))("refused as not built: $name", async ({ request }) => {
  await expect(rest.solve(request)).rejects.toMatchObject({ httpStatus: 501, status: "UNIMPLEMENTED" });
});

const files = linesOf("files.csv").slice(1);

test.each(files.map((line) => line.split(",")))("the file %s", async (name, cost) => {
  const answer = rest.solve(read(`files/${name}`));
  if (UNBUILT_FILES.test(name)) await expect(answer).rejects.toMatchObject({ httpStatus: 501 });
  else if (cost === "refused") await expect(answer).rejects.toThrow(/declares 5 points, but only 3/);
  else expect((await answer).tour.cost).toBeCloseTo(Number(cost), 1);
});
