import { mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { build } from "vite";

/**
 * Vitest runs this once, to bundle the workers' compiled code into one file for the test servers. They start
 * hundreds of threads, and each would spend a third of a second loading modules. `roundsman solve` and the library are
 * tested with the separate files that ship.
 */
export default async function bundleThread(project) {
  const { root } = project.config;
  // Inside node_modules, where the bundle finds the packages that it leaves out.
  const cache = join(root, "node_modules/.cache");
  mkdirSync(cache, { recursive: true });
  const outDir = mkdtempSync(join(cache, "roundsman-thread-"));
  await build({
    root,
    configFile: false,
    logLevel: "warn",
    // The first two load files of their own by relative path. The third has other exports for a bundler than for Node.js.
    ssr: { noExternal: true, external: ["piscina", "jsonc-parser", "@googlemaps/polyline-codec"] },
    build: { ssr: "dist/workers/thread.js", outDir, rolldownOptions: { output: { entryFileNames: "thread.mjs" } } },
  });
  // A variable, so that the processes and threads that tests start can read it too.
  process.env.ROUNDSMAN_TEST_THREAD = pathToFileURL(join(outDir, "thread.mjs")).href;
  return () => rmSync(outDir, { recursive: true });
}
