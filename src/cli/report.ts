import { join } from "node:path";
import { analyse } from "../study/analysis/analyse.js";
import { loadStudy } from "../study/analysis/study.js";
import { ExperimentFolder } from "../study/folder.js";
import { conclusionsOf } from "../study/report/conclusions.js";
import { writeReport } from "../study/report/write.js";
import { readSetups } from "../study/setups.js";

export interface ReportFlags {
  readonly out?: string;
  readonly setups?: readonly string[];
  readonly show?: readonly string[];
}

export async function report(
  folder: string,
  { out = join(folder, "report"), setups, show }: ReportFlags,
): Promise<void> {
  const analysis = analyse(loadStudy(ExperimentFolder.open(folder), setups && readSetups(setups)));
  const page = await writeReport(analysis, out, show && readSetups(show));
  console.log([...conclusionsOf(analysis), `The report is ${page}, with its tables and figures beside it.`].join("\n"));
}
