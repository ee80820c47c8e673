import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { ROOT } from "./support/command.js";

/** Top first. `gen` and the files at the root of src/ lie beneath all. */
const LAYERS =
  "cli library study dashboard client api service jobs roads access telemetry workers request formats solver problem".split(
    " ",
  );
const SERVICE = ["api", "service", "jobs", "roads", "access", "telemetry", "workers"];

const SOURCE = join(ROOT, "src");
const layerOf = (path) => (path.includes("/") ? path.split("/")[0] : "root");
const depthOf = (layer) => (["gen", "root"].includes(layer) ? LAYERS.length : LAYERS.indexOf(layer));

const files = readdirSync(SOURCE, { recursive: true })
  .filter((path) => /\.tsx?$/.test(path) && layerOf(path) !== "gen")
  .map((path) => ({ path, layer: layerOf(path), text: readFileSync(join(SOURCE, path), "utf8") }));

const imports = files.flatMap(({ path, layer, text }) =>
  [...text.matchAll(/(?:\bfrom |^import |\bimport\()"([^"]+)"/gm)].map(([, name]) => {
    const target = name.startsWith(".") ? join(dirname(path), name) : undefined;
    return { path, name, target, from: layer, to: target && !target.startsWith("..") ? layerOf(target) : "outside" };
  }),
);

test("every folder is a layer that the manual names, in this order", () => {
  expect(new Set(files.map(({ layer }) => layer))).toEqual(new Set([...LAYERS, "root"]));
  const manual = readFileSync(join(ROOT, "docs/architecture.md"), "utf8");
  expect([...manual.matchAll(/^\| `(\w+)\/`/gm)].map(([, layer]) => layer)).toEqual(LAYERS);
});

test("imports point down only", () => {
  expect(imports.filter(({ from, to }) => from === "api" && to === "service")).not.toEqual([]);
  expect(imports.filter(({ from, to }) => to !== "outside" && depthOf(to) < depthOf(from))).toEqual([]);
});

/** One circle of imports among `links`, as the modules along it, or undefined. */
function circleIn(links) {
  const moduleOf = (path) => path.replace(/\.(js|tsx?)$/, "");
  const cleared = new Set();
  const visit = (module, trail) => {
    if (trail.includes(module)) return [...trail.slice(trail.indexOf(module)), module];
    if (cleared.has(module)) return undefined;
    for (const { target } of links.filter(({ path, target }) => target && moduleOf(path) === module)) {
      const circle = visit(moduleOf(target), [...trail, module]);
      if (circle) return circle;
    }
    cleared.add(module);
  };
  return links.map(({ path }) => visit(moduleOf(path), [])).find(Boolean);
}

test("no files import each other in a circle, even for types", () => {
  expect(circleIn(imports)).toBeUndefined();
  const upwards = { path: "problem/costs.ts", target: "solver/solve.js" };
  expect(circleIn([...imports, upwards])).toContain("solver/solve");
});

test("clients reach the service through its API alone", () => {
  const isClient = (layer) => ["study", "dashboard", "client"].includes(layer);
  expect(imports.filter(({ from, to }) => isClient(from) && SERVICE.includes(to))).toEqual([]);
});

test("the search has no I/O, protobuf, clock or chance of its own", () => {
  const isSearch = (layer) => layer === "solver" || layer === "problem";
  expect(imports.filter(({ from, to, name }) => isSearch(from) && (to === "gen" || name.startsWith("node:")))).toEqual(
    [],
  );
  const impure = files.filter(
    ({ layer, text }) => isSearch(layer) && /\b(Date|performance|process|console)\.\w|Math\.random/.test(text),
  );
  expect(impure.map(({ path }) => path)).toEqual([]);
});

test("a package that is loaded on its first use is installed with the product", () => {
  const { dependencies } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
  const lazy = files.flatMap(({ text }) => [...text.matchAll(/lazyPackage<.*>\("(.+)"\)/g)].map(([, name]) => name));
  expect(lazy).toContain("saxes");
  expect(Object.keys(dependencies)).toEqual(expect.arrayContaining(lazy));
});
