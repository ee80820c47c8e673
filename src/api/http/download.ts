import { badField } from "../../errors.js";
import { checkQuery, type Query, readFlag } from "../../formats/read/query.js";
import { readTourFormat } from "../../formats/write/formats.js";
import { PAGE_POLICY } from "../../formats/write/sheet/page.js";
import type { Download, WantedFile } from "../../service/download.js";
import type { Exchange } from "./exchange.js";

const FILE_FIELDS = ["format", "infeasible"];
/** Proxies refuse a reply whose headers pass 4 KiB. */
const LONGEST_WARNINGS = 2500;

export const WARNINGS_HEADER = "x-warnings";

export const isFileField = ([name]: Query[number]) => FILE_FIELDS.includes(name);

export function readWantedFile(query: Query): WantedFile {
  const values = checkQuery(query, FILE_FIELDS);
  const format = readTourFormat(values.get("format"));
  return { format, infeasible: readFlag("infeasible", values.get("infeasible") ?? "false") };
}

export function refuseFileAsStream({ wantsEvents }: Exchange): void {
  if (wantsEvents) throw badField("format", "a file cannot be streamed; leave out format, or the Accept header");
}

export function sendDownload(exchange: Exchange, { job, file }: Download): void {
  const { response, record } = exchange;
  record.jobId = job.id;
  if (job.warnings.length > 0) response.setHeader(WARNINGS_HEADER, warningsHeader(job.warnings));
  const isPage = file.contentType.startsWith("text/html");
  response
    .setHeader("content-disposition", `${isPage ? "inline" : "attachment"}; filename=${file.name}`)
    .setHeader("content-type", file.contentType)
    .setHeader("content-security-policy", isPage ? PAGE_POLICY : "default-src 'none'");
  exchange.send(file.bytes);
}

/** The warnings as a JSON array that fits a header. They may quote the user's text, so non-ASCII is escaped. */
function warningsHeader(warnings: readonly string[]): string {
  const escaped = (sign: string) => `\\u${sign.charCodeAt(0).toString(16).padStart(4, "0")}`;
  for (let count = warnings.length; ; count--) {
    const rest = count < warnings.length ? [`and ${warnings.length - count} more`] : [];
    const header = JSON.stringify([...warnings.slice(0, count), ...rest]).replace(/[^ -~]/g, escaped);
    if (header.length <= LONGEST_WARNINGS) return header;
  }
}
