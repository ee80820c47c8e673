/** What the user knows of the stops, and the search does not need. */
export interface Details {
  /** Every column of the file, with the role that it was given. The role is empty if it has none. */
  readonly roles: readonly { readonly heading: string; readonly role: string }[];
  /** The columns that ride along to the downloads, each with a cell for every stop. */
  readonly columns: readonly { readonly heading: string; readonly cells: readonly string[] }[];
}

/** Every download repeats each column for each stop, so countless sparse ones would swell it without end. */
export const MOST_DETAILS = 200;

export const NO_DETAILS: Details = { roles: [], columns: [] };

/** What the numbers of an instance measure, as far as that is known. */
export interface Units {
  /** The times are seconds. */
  readonly hasSeconds: boolean;
  /** The costs are driving times in seconds, from a file. */
  readonly hasCostsInSeconds: boolean;
  /** The metres in one unit of `distances`, or of the costs if there are none. Undefined unless those are known lengths. */
  readonly metresPerLength: number | undefined;
  /** The name of each measure of load, or empty. */
  readonly measures: readonly string[];
}
