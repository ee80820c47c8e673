import { readFileSync } from "node:fs";
import axe from "axe-core";
import { afterAll, expect, onTestFinished } from "vitest";
import { chromiumPath, launchBrowser } from "../../bench/browser.js";

export const MARKUP = '<img src=x onerror="console.error(1)"><b>bold</b>';

/** `visit` in a browser that closes with the calling file. Test files may share this module, so it keeps no browser. */
export async function startVisitor() {
  const browser = chromiumPath && (await launchBrowser());
  afterAll(() => browser?.close());
  return (url, path?, options?) => visit(browser, url, path, options);
}

/** Opens the page. Any console error but the `expected`, request to another host, or key in a URL fails the test. */
async function visit(browser, url, path = "", { expected = /$^/, otherHost = url, ...options } = {}) {
  const page = await browser.newPage(options);
  // In place of Playwright's 30 s, which a busy machine can exceed.
  page.setDefaultTimeout(120_000);
  const faults = [];
  const urls = [];
  page.on("console", (line) => line.type() === "error" && !expected.test(line.text()) && faults.push(line.text()));
  page.on("pageerror", (error) => faults.push(error.stack));
  page.on("request", (request) => urls.push(request.url()));
  onTestFinished(async () => {
    await page.close();
    expect(faults).toEqual([]);
    expect(
      urls.filter(
        (asked) =>
          ![url, otherHost, "data:"].some((own) => asked.replace("blob:", "").startsWith(own)) ||
          asked.includes("hush"),
      ),
    ).toEqual([]);
  });
  await page.goto(`${url}/${path}`);
  const button = (name) => page.getByRole("button", { name, exact: true });
  const fact = (label) => page.locator(`dt:text-is("${label}") + dd`).innerText();
  return {
    page,
    button,
    fact,
    sees: (text) => page.getByText(text).first().waitFor(),
    kilometres: async () => Number.parseFloat((await fact("Distance")).replaceAll(",", "")),
    /** What axe rates as serious or critical. */
    async barriers() {
      await page.evaluate(axe.source);
      const { violations } = await page.evaluate("axe.run()");
      const serious = violations.filter(({ impact }) => impact === "serious" || impact === "critical");
      return serious.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`));
    },
    column: (table, number) =>
      page.getByLabel(table, { exact: true }).locator(`td:nth-child(${number})`).allInnerTexts(),
    picture: (holder) => page.locator(`${holder} canvas`).evaluate((canvas) => canvas.toDataURL()),
    async download(format, encoding = "utf8") {
      const [file] = await Promise.all([page.waitForEvent("download"), button(format).click()]);
      return readFileSync(await file.path(), encoding);
    },
  };
}
