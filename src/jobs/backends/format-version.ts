/** The version of a store's format, or 0 for a new store. Throws for one that only a later release can read. */
export function checkFormat(found: string | undefined, newest: number): number {
  const version = Number(found ?? 0);
  if (version <= newest) return version;
  throw new Error(
    `its jobs are in format ${found}, and this release reads up to format ${newest}; run a later release`,
  );
}
