import { mkdir, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { familyOf } from "../../solver/catalogue/catalogue.js";
import type { Analysis } from "../analysis/analyse.js";
import { groupBy } from "../analysis/study.js";
import { drawDiagram, MOST_CURVES } from "./charts.js";
import { type Figure, renderPage } from "./page.js";
import { tablesOf } from "./tables.js";

/** More curves than this are hard to follow, so each family is then drawn by its best setup alone. */
const MOST_SETUPS_TO_DRAW_ALL = 10;

/** Writes the page, its tables and its figures into `folder`, and returns the page's path. */
export async function writeReport(
  analysis: Analysis,
  folder: string,
  shown = defaultChoice(analysis),
): Promise<string> {
  const stranger = shown.find((setup) => !analysis.study.setups.includes(setup));
  if (stranger !== undefined) throw new Error(`the report has no setup ${stranger} to show`);
  if (shown.length > MOST_CURVES) throw new Error(`a plot can show at most ${MOST_CURVES} setups, not ${shown.length}`);

  await mkdir(join(folder, "figures"), { recursive: true });
  const figures: Figure[] = [];
  for (const diagram of analysis.diagrams.filter(({ ys }) => shown.some((setup) => ys.has(setup)))) {
    const svg = await drawDiagram(diagram, shown);
    figures.push({ diagram, svg });
    await writeFile(join(folder, "figures", `${diagram.title.toLowerCase().replace(/[^\w.]+/g, "-")}.svg`), svg);
  }
  for (const [name, csv] of Object.entries(tablesOf(analysis))) await writeFile(join(folder, name), csv);
  const page = join(folder, "index.html");
  await writeFile(page, renderPage(analysis, figures, shown.length));
  return page;
}

function defaultChoice({ ranking }: Analysis): readonly string[] {
  const setups = ranking.map(({ setup }) => setup);
  if (setups.length <= MOST_SETUPS_TO_DRAW_ALL) return setups;
  return [...groupBy(setups, familyOf).values()].map(([best]) => best!).slice(0, MOST_CURVES);
}
