import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";
import { builtSource } from "./test/support/built-source.js";

/** These need a Docker engine or a package registry, so each has a command of its own. */
const APART = ["containers", "package"];

/** These start no server, worker or browser, and so need no build. */
const FAST = [
  "test/layers.test.ts",
  "test/dashboard/figures.test.ts",
  "test/formats/**/!(published).test.ts",
  "test/helm/{chart,monitoring}.test.ts",
  "test/jobs/trace.test.ts",
  "test/service/admission.test.ts",
  "test/{problem,solver,study}/**/*.test.ts",
  "test/workers/{algorithms,cores,deadline,lanes,tasks}.test.ts",
];

const common = (timeoutMs: number) => ({
  // Test files share a process, so that each does not load and compile the source and its libraries again.
  isolate: false,
  server: { deps: { external: [/\/dist\//] } },
  setupFiles: "test/support/set-up-file.ts",
  // No test measures time. These only end one that hangs, on however slow a machine.
  testTimeout: timeoutMs,
  hookTimeout: timeoutMs,
  expect: { poll: { timeout: timeoutMs / 2, interval: 20 } },
});

const PROJECTS = [
  { name: "fast", include: FAST, globalSetup: "test/support/needs.ts", ...common(180_000) },
  {
    name: "service",
    include: ["test/**/*.test.ts"],
    exclude: [...FAST, ...APART.map((name) => `test/${name}/**`)],
    globalSetup: "test/support/needs.ts",
    ...common(180_000),
  },
  ...APART.map((name) => ({ name, include: [`test/${name}/*.test.ts`], fileParallelism: false, ...common(600_000) })),
];

// With `--mode built`, tests run on dist/, which is quicker. Without it they run on src/, and need no build.
export default defineConfig(({ mode }) => ({
  test: {
    // One more process than there are cores, since many tests wait for a server, a lease or a timer.
    maxWorkers: availableParallelism() + 1,
    projects: PROJECTS.map((test) => ({ test, plugins: mode === "built" ? [builtSource()] : [] })),
  },
}));
