import { defineConfig } from "vite";

/** Builds the dashboard. */
export default defineConfig({
  root: "src/dashboard",
  // Relative URLs, because a proxy may serve the page under a path prefix.
  base: "./",
  logLevel: "warn",
  build: {
    outDir: "../../dist/dashboard",
    emptyOutDir: true,
    // The page's Content-Security-Policy allows no data: URL.
    assetsInlineLimit: 0,
    license: { fileName: "licenses.md" },
  },
});
