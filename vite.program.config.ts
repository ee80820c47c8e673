/** Bundles tsc's output for the command line and the worker threads, so that they start quickly. */
import { defineConfig } from "vite";

/** These have native code, or find files or threads by their own path, so they are loaded from node_modules. */
const EXTERNAL = [
  // Its ES module has other exports than the one that Node.js loads.
  "@googlemaps/polyline-codec",
  "@grpc/grpc-js",
  "@grpc/reflection",
  "@valhallajs/valhallajs",
  "bullmq",
  "fs-native-extensions",
  "grpc-health-check",
  "ioredis",
  "lmdb",
  "pino",
  "piscina",
];
/** These commands are in no hurry, and the report has a bundle of its own. */
const UNBUNDLED = ["./experiment.js", "./report.js"];

export default defineConfig({
  logLevel: "warn",
  ssr: { noExternal: true, external: EXTERNAL },
  plugins: [
    {
      name: "unbundled-commands",
      enforce: "pre",
      resolveId: (name, importer) =>
        UNBUNDLED.includes(name) && importer?.endsWith("program.js")
          ? { id: `../cli/${name.slice(2)}`, external: true }
          : undefined,
    },
  ],
  build: {
    ssr: true,
    target: "node20",
    outDir: "dist/bundle",
    license: { fileName: "licenses.md" },
    rolldownOptions: {
      input: { program: "dist/cli/program.js", thread: "dist/workers/thread.js" },
      makeAbsoluteExternalsRelative: false,
      output: { chunkFileNames: "[name]-[hash].js", comments: false },
    },
  },
});
