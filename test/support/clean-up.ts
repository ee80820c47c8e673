import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

const pending = [];

/** Runs `cleanUp` when the current test ends or, if no test is running, when the file ends. */
export function cleanUpLater(cleanUp) {
  pending.push(cleanUp);
}

/** Returns a function that runs every clean-up added from now on, the latest first. */
export function beginScope() {
  const earlier = pending.length;
  return async () => {
    while (pending.length > earlier) await pending.pop()();
  };
}

export function newFolder() {
  const folder = mkdtempSync(join(tmpdir(), "roundsman-test-"));
  cleanUpLater(() => rmSync(folder, { recursive: true }));
  return folder;
}
