import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

export const chromiumPath = (process.env.PATH ?? "")
  .split(delimiter)
  .flatMap((folder) => ["chromium", "chromium-browser", "google-chrome"].map((name) => join(folder, name)))
  .find(existsSync);

export async function launchBrowser() {
  if (chromiumPath === undefined) throw new Error("chromium is not on the PATH");
  const { chromium } = await import("playwright-core");
  // Chromium will not start its sandbox as root.
  const chromiumSandbox = process.getuid?.() !== 0;
  return chromium.launch({ executablePath: chromiumPath, chromiumSandbox, args: ["--disable-gpu", "--disable-quic"] });
}
