import { expect } from "vitest";
import writeXlsx from "write-excel-file/node";

/** The dashboard and /docs are served, with every file that they name. */
export async function expectWholePages(server) {
  for (const path of ["/", "/docs"]) {
    const page = new URL(path, server);
    const files = [...(await (await fetch(page)).text()).matchAll(/(?:src|href)="(\.\/.*?)"/g)].map(([, file]) => file);
    expect(files).toEqual(expect.arrayContaining([/\.js$/, /\.css$/].map((ending) => expect.stringMatching(ending))));
    for (const file of files) expect([file, (await fetch(new URL(file, page))).status]).toEqual([file, 200]);
  }
}

/** A workbook is read and another is written, which needs the libraries that are loaded only on their first use. */
export async function expectSheetOfWorkbook(server, headers = {}) {
  const rows = [
    ["id", "lat", "lon", "due"],
    ["a", 48, 16, null],
    ["b", 48.1, 16, { value: new Date("2026-05-04T12:00Z"), format: "yyyy-mm-dd hh:mm" }],
  ];
  const body = new FormData();
  body.set("file", new Blob([await writeXlsx(rows).toBuffer()]));
  const reply = await fetch(new URL("/v1/solve?speed=10&format=xlsx", server), { method: "POST", body, headers });
  expect((await reply.text()).slice(0, 200)).toMatch(/^PK/);
}
