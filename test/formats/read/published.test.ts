import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { range } from "../../support/instances.js";
import { dataDir, hasData } from "../../support/needs.js";
import { startService } from "../../support/service.js";

describe.skipIf(!hasData)("TSPLIB as published", () => {
  const folder = join(dataDir, "tsplib");
  const filesLike = (pattern) => readdirSync(folder).filter((file) => pattern.test(file));
  const read = (file) => readFileSync(join(folder, file));
  const knownOf = (file) => {
    const row = new RegExp(`^${file.split(".")[0]},(\\d+),(\\d+)`, "m").exec(read("best-known.csv").toString());
    return { size: Number(row[1]), best: Number(row[2]) };
  };

  test("all 130 instances load, and no tour of one is shorter than its optimum", async () => {
    const { rest } = await startService();
    const files = filesLike(/\.a?tsp$/);
    expect(files).toHaveLength(130);
    for (const file of files) {
      const { size, best } = knownOf(file);
      const job = await rest.call("POST", "/v1/solve?evaluations=200&seed=1", read(file));
      expect(job, file).toMatchObject({ state: "SUCCEEDED", stopCount: size, warnings: [] });
      expect(
        job.tour.order.toSorted((a, b) => a - b),
        file,
      ).toEqual(range(size));
      expect(job.tour.cost, file).toBeGreaterThanOrEqual(best);
    }
  });

  test("Evaluate gives each of the 32 optimal tours its published length", async () => {
    const { grpc } = await startService();
    const files = filesLike(/\.opt\.tour$/);
    expect(files).toHaveLength(32);
    for (const file of files) {
      const nodes = /TOUR_SECTION([\d\s]+)/.exec(read(file).toString())[1].trim().split(/\s+/);
      const instance = { fileBytes: read(file.replace("opt.tour", "tsp")) };
      const { tour } = await grpc.evaluate({ instance, initialOrder: nodes.map((node) => node - 1) });
      expect(tour, file).toMatchObject({ cost: knownOf(file).best, feasible: true });
    }
  });
});
