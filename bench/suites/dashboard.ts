import { readFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { launchBrowser } from "../browser.js";
import { benchCommand, runCommand } from "../command.js";
import { msOf, percentile } from "../readings.js";
import { startService } from "../service.js";

const DRAG_MS = 8000;
const FRAME_MS = 16;
const CLICKS = 20;

const RECORD_FRAMES = `new Promise((resolve) => {
  const times = [];
  const note = (now) => (times.push(now) && now - times[0] < ${DRAG_MS} ? requestAnimationFrame(note) : resolve(times));
  requestAnimationFrame(note);
})`;

const spread = (times: number[]) =>
  Object.entries({ p50: 0.5, p95: 0.95, longest: 1 })
    .map(([name, share]) => `${name} ${percentile(times, share).toFixed(0)} ms`)
    .join(", ");

const command = benchCommand(
  "dashboard",
  "Drags the map of a running job in Chromium, and times its frames and clicks.",
).argument("[file]", "an instance with coordinates", "../shared/data/tsplib/pla85900.tsp");

await runCommand(command, async () => {
  const [{ url, client, stop }, browser] = await Promise.all([startService(), launchBrowser()]);
  const { id } = await client.createJob({ file: readFileSync(command.processedArgs[0]), timeMs: 600_000 });
  const page = await browser.newPage({ viewport: { width: 1280, height: 800 } });
  await page.goto(`${url}/#/jobs/${id}`);
  await page.locator(".map canvas").hover();
  const revisionNow = async () => (await client.getJob(id, { summary: true })).revision;
  const before = await revisionNow();

  await page.mouse.down();
  const recording = page.evaluate<number[]>(RECORD_FRAMES);
  for (const endsAt = performance.now() + DRAG_MS; performance.now() < endsAt; ) {
    const angle = performance.now() / 400;
    await Promise.all([page.mouse.move(430 + 120 * Math.cos(angle), 420 + 120 * Math.sin(angle)), sleep(FRAME_MS)]);
  }
  const frames = await recording;
  await page.mouse.up();
  const gaps = frames.slice(1).map((time, i) => time - frames[i]!);
  console.log(`Between frames, over ${(await revisionNow()) - before} new tours: ${spread(gaps)}`);

  const { x, y } = (await page.getByLabel("Zoom in").boundingBox())!;
  const clicks = [];
  for (let click = 0; click < CLICKS; click++, await sleep(100)) {
    clicks.push(
      await msOf(() => page.mouse.click(x + 5, y + 5).then(() => page.evaluate("new Promise(requestAnimationFrame)"))),
    );
  }
  console.log(`From a click to the next frame: ${spread(clicks)}`);
  await Promise.all([browser.close(), stop()]);
});
