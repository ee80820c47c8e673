/**
 * Bundles the libraries that only `roundsman report` needs, so that an install need not fetch them.
 * It runs after tsc, and replaces tsc's output for the modules that import them.
 */
import { defineConfig } from "vite";

const IMPORTERS = ["analysis/statistics.ts", "report/charts.ts", "report/page.tsx"];

export default defineConfig({
  logLevel: "warn",
  ssr: { noExternal: true },
  build: {
    ssr: true,
    target: "node20",
    minify: true,
    outDir: "dist/study",
    emptyOutDir: false,
    license: { fileName: "licenses.md" },
    rolldownOptions: {
      input: Object.fromEntries(IMPORTERS.map((file) => [file.replace(/\.tsx?$/, ""), `src/study/${file}`])),
      // Our own modules stay as tsc built them. Vega tries to load `canvas`, and draws SVG without it.
      external: (id, importer) => id === "canvas" || (id.startsWith(".") && !importer?.includes("node_modules")),
      makeAbsoluteExternalsRelative: false,
      output: { chunkFileNames: "bundled/[name].js" },
    },
  },
});
