import { expect, test } from "vitest";
import { availableCores } from "../../src/workers/cores.js";

test("a container's CPU quota limits the workers", () => {
  expect(availableCores((path) => (path.endsWith("cpu.max") ? "50000 100000\n" : ""))).toBe(1);
  expect(availableCores((path) => (path.endsWith("cpu.max") ? "" : "100000\n"))).toBe(1);
  expect(availableCores(() => "max 100000\n")).toBe(availableCores(() => ""));
});
