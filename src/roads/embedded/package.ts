import { existsSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { roadsNotSetUp } from "../errors.js";

export const PACKAGE = "@valhallajs/valhallajs";
const TESTED_VERSION = "3.9.2";

/** Finds Valhalla's package without loading it: its native code must run in a child process only. */
export function findValhalla(): { readonly version: string; readonly tileBuilder: string } {
  const folder = folderOfPackage();
  // The package's own command reports success even when the builder dies by a signal, so the builder is run directly.
  const tileBuilder = join(folder, process.platform, process.arch, "valhalla_build_tiles");
  if (!existsSync(tileBuilder)) {
    throw roadsNotSetUp(
      `${PACKAGE} has no build for ${process.platform} on ${process.arch}; use an OSRM or Valhalla server in place of a map file`,
    );
  }
  return { version: JSON.parse(readFileSync(join(folder, "package.json"), "utf8")).version, tileBuilder };
}

function folderOfPackage(): string {
  try {
    return dirname(createRequire(import.meta.url).resolve(PACKAGE));
  } catch {
    throw roadsNotSetUp(
      `a map file needs the embedded engine, which is not installed; run npm install ${PACKAGE}@${TESTED_VERSION}`,
    );
  }
}
