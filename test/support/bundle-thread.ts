import { mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { build } from "vite";

/**
 * Vitest runs this once, to bundle the workers' compiled code into one file for `startService`. The tests start
 * hundreds of threads, and each would spend a third of a second loading modules. The command and the library are tested
 * with the separate files that ship.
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
    // Both load files of their own by relative path.
    ssr: { noExternal: true, external: ["piscina", "jsonc-parser"] },
    build: { ssr: "dist/workers/thread.js", outDir, rolldownOptions: { output: { entryFileNames: "thread.mjs" } } },
  });
  project.provide("threadModule", pathToFileURL(join(outDir, "thread.mjs")).href);
  return () => rmSync(outDir, { recursive: true });
}
