import { existsSync } from "node:fs";

function rootAbove(folder: URL): URL {
  return existsSync(new URL("package.json", folder)) || folder.pathname === "/"
    ? folder
    : rootAbove(new URL("..", folder));
}

/** Found by searching, since this module may run from src/, from dist/ or from a bundle. */
export const PACKAGE_ROOT = rootAbove(new URL(".", import.meta.url));
