import AdmZip from "adm-zip";

export function zipOf(parts) {
  const zip = new AdmZip();
  for (const [path, content] of Object.entries(parts)) zip.addFile(path, Buffer.from(content));
  return zip.toBuffer();
}

export const partsOf = (bytes) =>
  Object.fromEntries(new AdmZip(bytes).getEntries().map((entry) => [entry.entryName, entry.getData()]));

const RELATIONS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

/** The number formats that `styled` can give a cell. */
const STYLES = { general: 0, time: 20, date: 14, datetime: 22, elapsed: 46, postcode: 164, rounded: 2 };

export const styled = (style, value) => ({ xml: `<c s="${Object.keys(STYLES).indexOf(style)}"><v>${value}</v></c>` });

function cellOf(value) {
  if (typeof value === "string") return `<c t="inlineStr"><is><t>${value}</t></is></c>`;
  return value?.xml ?? (value === null ? "<c/>" : `<c><v>${value}</v></c>`);
}

export const rowsOf = (rows) => rows.map((cells) => `<row>${cells.map(cellOf).join("")}</row>`).join("");

/** Each sheet has a `name`, and `rows` of values or their `xml`. */
export function workbookOf(sheets, { properties = "", strings = "" } = {}) {
  const relation = (id, type, target) => `<Relationship Id="${id}" Type="${RELATIONS}/${type}" Target="${target}"/>`;
  const tabs = sheets.map(
    ({ name = "Sheet", state = "visible" }, at) => `<sheet name="${name}" state="${state}" r:id="s${at}"/>`,
  );
  const formats = Object.values(STYLES).map((id) => `<xf numFmtId="${id}"/>`);
  return zipOf({
    "[Content_Types].xml": "<Types/>",
    "_rels/.rels": `<Relationships>${relation("w", "officeDocument", "xl/workbook.xml")}</Relationships>`,
    "xl/workbook.xml": `<workbook xmlns:r="${RELATIONS}">${properties}<sheets>${tabs.join("")}</sheets></workbook>`,
    "xl/_rels/workbook.xml.rels": `<Relationships>${[
      ...sheets.map((_, at) => relation(`s${at}`, "worksheet", `/xl/sheet${at}.xml`)),
      relation("t", "sharedStrings", "strings.xml"),
      relation("f", "styles", "styles.xml"),
    ].join("")}</Relationships>`,
    "xl/strings.xml": `<sst>${strings}</sst>`,
    "xl/styles.xml": `<styleSheet><numFmts><numFmt numFmtId="164" formatCode="00000"/></numFmts><cellXfs>${formats.join("")}</cellXfs></styleSheet>`,
    ...Object.fromEntries(
      sheets.map(({ rows = [], xml = rowsOf(rows), after = "" }, at) => [
        `xl/sheet${at}.xml`,
        `<worksheet><sheetData>${xml}</sheetData>${after}</worksheet>`,
      ]),
    ),
  });
}
