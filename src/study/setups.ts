import { chooseAlgorithm } from "../solver/catalogue/catalogue.js";

const COLONIES = [3, 5, 10].flatMap((population) => [10, 25].map((ants) => `hPACO(${population},${ants})`));
const MEMETIC = [
  [2, 4],
  [2, 8],
  [16, 64],
  [128, 256],
].flatMap((sizes) => ["+", ","].map((sign) => `hMA(${sizes.join(sign)})`));

/** The 34 setups of Wu, Weise and Chiong's study. */
export const PAPER_SETUPS: readonly string[] = [
  ...["LK", "MNS", "EA(128+256)", "hEA(128+256)", "PACO(3,25)", "hPACO(3,25)"],
  ...["LK", "MNS"].flatMap((search) => [...COLONIES, ...MEMETIC].map((global) => `${global}-${search}`)),
];

/** Checks the names, and spells each as the service does. A word may list several, with commas between them. */
export function readSetups(words: readonly string[]): string[] {
  const names = words.flatMap((word) => word.split(/,(?![^(]*\))/)).filter((name) => name.trim() !== "");
  const spelt = (name: string) =>
    name.trim().toLowerCase() === "paper" ? PAPER_SETUPS : chooseAlgorithm(name, {}).name;
  return [...new Set(names.flatMap(spelt))];
}
