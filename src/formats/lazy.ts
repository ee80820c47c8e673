import { createRequire } from "node:module";

const load = createRequire(import.meta.url);

/** A package that is loaded on its first use. Readers cannot wait for `import()`, since they run without yielding. */
export function lazyPackage<Exports>(name: string): () => Exports {
  let exports: Exports | undefined;
  return () => (exports ??= load(name) as Exports);
}
