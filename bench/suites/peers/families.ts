export interface Family {
  readonly name: string;
  /** The settings of `auto` were chosen on these. */
  readonly tuned: readonly string[];
  readonly heldOut: readonly string[];
  /** See `Heat`. */
  readonly isOnGlobe?: true;
}

const names = (list: string) => list.split(" ");

/** The instances of each list range from small to large. */
export const FAMILIES: readonly Family[] = [
  {
    name: "Road tables",
    tuned: names("monaco25 monaco100 campo500"),
    heldOut: names("krems50 krems250 campo1000"),
  },
  {
    name: "TSPLIB asymmetric",
    tuned: names("p43 ft70 ftv170 rbg358"),
    heldOut: names("ry48p kro124p rbg323 rbg443"),
  },
  {
    name: "Up to 1,000",
    tuned: names("kroA200 lin318 fl417 pcb442 att532 p654 rat783"),
    heldOut: names("a280 d493 rat575 gr666 dsj1000"),
  },
  {
    name: "Up to 10,000",
    tuned: names("pr1002 fl1577 pr2392 rl5915"),
    heldOut: names("d1291 u2152 fnl4461 pla7397"),
  },
  {
    name: "Up to 85,900",
    tuned: names("rl11849 d15112 pla33810"),
    heldOut: names("usa13509 d18512 pla85900"),
  },
  {
    name: "Clusters and grids",
    tuned: names("chip1100 fl1400 clusters3000 country10000"),
    heldOut: [],
  },
  {
    name: "Lat/lon",
    tuned: names("clusters1000 country2000 clusters10000"),
    heldOut: [],
    isOnGlobe: true,
  },
];
