import { once } from "node:events";
import { request } from "node:http";
import { expect, test } from "vitest";
import { parseKeys } from "../../src/access/keys.js";
import { endless } from "../support/instances.js";
import { startService } from "../support/service.js";

const FRIEND = "https://maps.example.com";
const open = await startService({ allowedOrigins: [FRIEND], allowedHosts: ["tsp.example.com"] });

/** Uses node:http, since fetch does not let its caller set the Host header. */
async function send(headers, { url } = open, method = "POST") {
  const body = method === "POST" ? JSON.stringify(endless(4)) : undefined;
  const [response] = await once(request(`${url}/v1/jobs`, { method, headers }).end(body), "response");
  return response.resume();
}

test.each([
  [{}, 202],
  [{ origin: open.url }, 202],
  [{ origin: FRIEND }, 202],
  [{ origin: "https://tsp.example.com", "sec-fetch-site": "same-origin" }, 202],
  [{ host: "localhost:1" }, 202],
  [{ host: "[::1]:1" }, 202],
  [{ host: "TSP.example.com" }, 202],
  [{ origin: "https://other.example" }, 403],
  [{ origin: `${FRIEND}.other.example` }, 403],
  [{ origin: "http://127.0.0.1:1" }, 403],
  [{ origin: "null" }, 403],
  [{ origin: open.url.replace("http", "https"), "sec-fetch-site": "cross-site" }, 403],
  [{ host: "other.example", origin: "http://other.example" }, 403],
  [{ host: "localhost.other.example" }, 403],
])("a job sent with %j gets %i", async (headers, status) => {
  const count = async () => (await open.rest.listJobs()).jobs.length;
  const before = await count();
  expect((await send(headers)).statusCode).toBe(status);
  expect((await count()) - before).toBe(status === 202 ? 1 : 0);
});

test("only an allowed origin is let read a reply", async () => {
  expect((await send({ origin: FRIEND }, open, "GET")).headers["access-control-allow-origin"]).toBe(FRIEND);
  for (const headers of [{ origin: "https://other.example" }, { host: "other.example" }]) {
    const refused = await send(headers, open, "GET");
    expect([refused.statusCode, refused.headers["access-control-allow-origin"]]).toEqual([403, undefined]);
  }
});

test("with keys, any host name will do, and a preflight needs none", async () => {
  const keyed = await startService({ apiKeys: parseKeys("north:hush"), allowedOrigins: [FRIEND] });
  expect((await send({ host: "other.example", authorization: "Bearer hush" }, keyed)).statusCode).toBe(202);
  const asking = { "access-control-request-method": "POST", "access-control-request-headers": "authorization" };
  const { statusCode, headers } = await send({ origin: FRIEND, ...asking }, keyed, "OPTIONS");
  expect([statusCode, headers["access-control-allow-headers"]]).toEqual([204, "authorization"]);
});
