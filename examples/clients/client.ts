// Streams improving tours from a service, then solves without one: npx tsx client.ts [server]
import { RoundsmanClient, solve } from "roundsman";

const stops = [
  { id: "depot", x: 0, y: 0 },
  { id: "school", x: 3, y: 4 },
  { id: "bakery", x: 3, y: 0 },
  { id: "garage", x: 0, y: 4 },
];
const request = { instance: { stops }, route: { start: 0 }, limits: { timeMs: 500 } };

const client = new RoundsmanClient(process.argv[2] ?? "http://localhost:8080", { key: process.env.ROUNDSMAN_API_KEY });
for await (const { state, tour } of client.solveStream(request, { signal: AbortSignal.timeout(60_000) })) {
  console.log(state, tour?.cost, tour?.ids.join(" > "));
}

const { tour } = await solve(request);
console.log("in this process:", tour?.cost);
