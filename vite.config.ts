import { defineConfig } from "vite";

export default defineConfig({
  root: "src/dashboard",
  // The service may stand behind a proxy's prefix.
  base: "./",
  logLevel: "warn",
  build: {
    outDir: "../../dist/dashboard",
    emptyOutDir: true,
    // The page's policy allows no data: URL.
    assetsInlineLimit: 0,
    license: { fileName: "licenses.md" },
  },
});
