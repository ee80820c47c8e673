import { defineConfig } from "vitest/config";

/** These need a Docker engine or a package registry, so each has a command of its own. */
const APART = ["containers", "package"];

/** These start no server or worker, and so need no build. */
const FAST = ["test/layers.test.ts", "test/solver/**/*.test.ts"];

// No test measures time. These only end one that hangs, on however slow a machine.
const patience = (ms: number) => ({
  testTimeout: ms,
  hookTimeout: ms,
  expect: { poll: { timeout: ms / 2, interval: 20 } },
});

export default defineConfig({
  test: {
    // Many tests wait for a server, so no core need be kept free.
    maxWorkers: "100%",
    projects: [
      { test: { name: "fast", include: FAST, ...patience(180_000) } },
      {
        test: {
          name: "service",
          include: ["test/**/*.test.ts"],
          exclude: [...FAST, ...APART.map((name) => `test/${name}/**`)],
          globalSetup: "test/support/needs.ts",
          ...patience(180_000),
        },
      },
      ...APART.map((name) => ({ test: { name, include: [`test/${name}/*.test.ts`], ...patience(600_000) } })),
    ],
  },
});
