const PLACE_ROLES = ["lat", "lon", "x", "y", "place", "lonLat"] as const;
const WINDOW_ROLES = ["earliest", "latest", "window"] as const;
const SPAN_ROLES = ["service", "parking"] as const;
const LOAD_ROLES = ["load", "pickup"] as const;
const PAIR_ROLES = ["pair", "kind", "pickupId", "dropoffId"] as const;

/** What a column of stops may be for, as `columns=` names it. */
export const ROLES = [
  "id",
  ...PLACE_ROLES,
  ...WINDOW_ROLES,
  "date",
  ...SPAN_ROLES,
  ...LOAD_ROLES,
  "priority",
  "skipCost",
  ...PAIR_ROLES,
] as const;

export type Role = (typeof ROLES)[number];

export interface Meaning {
  readonly role: Role;
  /** The number of the time window that the column belongs to, from 1. */
  readonly window: number;
  /** What the heading gives as the unit, in lower case. */
  readonly unit: string | undefined;
  /** In a row that has both a pickup and a drop-off, the column is about the pickup. */
  readonly ofPickup: boolean;
}

const among = (roles: readonly Role[]) => {
  const set = new Set(roles);
  return (role: Role) => set.has(role);
};

export const isAboutPlace = among(PLACE_ROLES);
export const isAboutWindow = among(WINDOW_ROLES);
export const isAboutTime = among([...WINDOW_ROLES, ...SPAN_ROLES]);
export const isAboutLoad = among(LOAD_ROLES);
export const isAboutPair = among(PAIR_ROLES);
/** A pickup and its drop-off each have their own. */
export const isAboutVisit = among([...PLACE_ROLES, ...WINDOW_ROLES, ...SPAN_ROLES]);

export const meaning = (role: Role): Meaning => ({ role, window: 1, unit: undefined, ofPickup: false });

/** Such as "latest2" or "pickupLat". */
export function spellRole({ role, window, ofPickup }: Meaning): string {
  const name = ofPickup ? `pickup${role[0]!.toUpperCase()}${role.slice(1)}` : role;
  return isAboutWindow(role) && window !== 1 ? `${name}${window}` : name;
}
