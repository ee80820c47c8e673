import driveTimes from "../../../examples/drive-times.json?raw";
import townDay from "../../../examples/town/day.csv?raw";
import villages from "../../../examples/villages.tsp?raw";
import { Random } from "../../solver/core/random.js";
import type { Choices } from "./submission.js";

export interface Example {
  readonly name: string;
  readonly note: string;
  readonly text: () => string;
  readonly choices: Choices;
}

/** Made-up houses, most of them in towns of all sizes. */
function towns(houses: number, count: number): string {
  const random = new Random(7);
  const anywhere = () => [16_000 * random.fraction(), 11_000 * random.fraction()] as const;
  const centres = Array.from({ length: count }, () => ({ at: anywhere(), radius: 300 + 1100 * random.fraction() }));
  const place = (): readonly [number, number] => {
    const { at, radius } = centres[random.below(count)]!;
    const [angle, reach] = [2 * Math.PI * random.fraction(), radius * random.fraction() ** 0.8];
    return random.fraction() < 0.4 ? anywhere() : [at[0] + reach * Math.cos(angle), at[1] + reach * Math.sin(angle)];
  };
  const rows = Array.from({ length: houses }, (_, i) => `House ${i + 1},${place().map(Math.round)}`);
  return `id,x,y\n${rows.join("\n")}\n`;
}

const TOWNS: Example = {
  name: "Towns",
  note: "6,000 houses, best to watch",
  text: () => towns(6000, 30),
  choices: { timeMs: 20_000, bound: true },
};
const VILLAGES: Example = { name: "Villages", note: "300 stops, in TSPLIB", text: () => villages, choices: {} };

export const EXAMPLES: readonly Example[] = [
  {
    name: "Delivery day",
    note: "With windows, loads and a break",
    text: () => townDay,
    choices: { speed: "20km/h", startTime: "08:00", capacity: 800, break: "30min@11:30-13:30", skipIfNeeded: true },
  },
  TOWNS,
  VILLAGES,
  { name: "Drive times", note: "A one-way matrix, with no map", text: () => driveTimes, choices: {} },
];

/** Every algorithm can solve these. */
export const RACE_EXAMPLES: readonly Example[] = [VILLAGES, TOWNS];
