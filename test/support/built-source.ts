import { dirname, join, relative, resolve, sep } from "node:path";

const ROOT = resolve(import.meta.dirname, "../..");

/**
 * A Vite plugin that turns each import of src/ into one of dist/, which Node.js then loads itself. Vitest's own loader
 * reads every imported name through a getter, which makes a search several times slower.
 */
export const builtSource = () => ({
  name: "built-source",
  enforce: "pre" as const,
  resolveId(name: string, importer?: string) {
    if (importer === undefined || !name.startsWith(".")) return undefined;
    const [top, layer, ...rest] = relative(ROOT, resolve(dirname(importer), name)).split(sep);
    // The dashboard is built as one bundle, with no modules to import.
    return top === "src" && layer !== "dashboard" ? join(ROOT, "dist", layer!, ...rest) : undefined;
  },
});
