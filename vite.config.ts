import { defineConfig } from "vite";

/** Builds the dashboard, and the API's browser. */
export default defineConfig({
  root: "src/dashboard",
  // Relative URLs, because a proxy may serve the page under a path prefix.
  base: "./",
  logLevel: "warn",
  build: {
    outDir: "../../dist/dashboard",
    emptyOutDir: true,
    rolldownOptions: { input: ["src/dashboard/index.html", "src/dashboard/docs.html"] },
    // Swagger UI is one large file, which only /docs loads.
    chunkSizeWarningLimit: 2000,
    license: { fileName: "licenses.md" },
  },
});
