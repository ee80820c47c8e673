/** Instances that are made from their name alone, for the kinds that TSPLIB has few of. */

import { Random } from "../../../src/solver/core/random.js";
import { problemOf } from "../../../src/study/instances.js";
import type { KnownInstance } from "../../instances.js";

type Point = readonly [x: number, y: number];

export const SIDE = 1_000_000;

function normal(random: Random): number {
  return Math.sqrt(-2 * Math.log(1 - random.fraction())) * Math.cos(2 * Math.PI * random.fraction());
}

const anywhere = (random: Random): Point => [SIDE * random.fraction(), SIDE * random.fraction()];
const near = ([x, y]: Point, spread: number, random: Random): Point => [
  x + spread * normal(random),
  y + spread * normal(random),
];

const KINDS: Record<string, (count: number, random: Random) => Point[]> = {
  /** Round clusters of about a hundred points, with nothing between them. */
  clusters(count, random) {
    const centres = Array.from({ length: Math.ceil(count / 100) }, () => anywhere(random));
    return Array.from({ length: count }, () =>
      near(centres[random.below(centres.length)]!, SIDE / Math.sqrt(count), random),
    );
  },

  /** Each town lies near an earlier one, mostly very near, which gives clusters within clusters and empty land. */
  country(count, random) {
    const towns = Array.from({ length: 12 }, () => anywhere(random));
    while (towns.length < count) {
      const spread = ((0.4 * SIDE) / Math.sqrt(towns.length)) * Math.exp(normal(random) - 0.7);
      towns.push(near(towns[random.below(towns.length)]!, spread, random));
    }
    return towns;
  },

  /** Rows of pins on a coarse grid, so that many legs are equally long. */
  chip(count, random) {
    const side = Math.ceil(4 * Math.sqrt(count));
    const pins = new Map<number, Point>();
    while (pins.size < count) {
      const [x, y, step] = [6 * random.below(side / 6), random.below(side), 1 + random.below(2)];
      const [dx, dy] = random.below(4) === 0 ? [step, 0] : [0, step];
      for (let pin = 2 + random.below(14); pin > 0 && pins.size < count; pin--) {
        pins.set((x + pin * dx) * SIDE + y + pin * dy, [x + pin * dx, y + pin * dy]);
      }
    }
    return [...pins.values()];
  },
};

/** The shortest tours that any solver has found. They are not proven optimal. */
const BEST_KNOWN: Record<string, number> = {
  chip1100: 2258,
  chip5000: 9541,
  clusters1000: 11346089,
  clusters3000: 18258391,
  clusters10000: 34167786,
  country2000: 19830275,
  country10000: 32964096,
  country25000: 52079032,
};

/** The instance of a name such as country10000. Undefined for any other name. */
export function generatedInstance(name: string): Omit<KnownInstance, "digest"> | undefined {
  const [, kind = "", count] = /^([a-z]+)(\d+)$/.exec(name) ?? [];
  if (!Object.hasOwn(BEST_KNOWN, name)) return undefined;
  const points = KINDS[kind]!(Number(count), new Random(Number(count)));
  const rows = points.map(([x, y], at) => `${at + 1} ${Math.round(x)} ${Math.round(y)}`);
  const file = `DIMENSION: ${count}\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n${rows.join("\n")}\nEOF\n`;
  return { name, problem: problemOf(Buffer.from(file)), best: BEST_KNOWN[name]! };
}
