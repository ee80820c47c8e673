import { expect } from "vitest";

/** The dashboard and /docs are served, with every file that they name. */
export async function expectWholePages(server) {
  for (const path of ["/", "/docs"]) {
    const page = new URL(path, server);
    const files = [...(await (await fetch(page)).text()).matchAll(/(?:src|href)="(\.\/.*?)"/g)].map(([, file]) => file);
    expect(files).toEqual(expect.arrayContaining([/\.js$/, /\.css$/].map((ending) => expect.stringMatching(ending))));
    for (const file of files) expect([file, (await fetch(new URL(file, page))).status]).toEqual([file, 200]);
  }
}
