import express, { type ErrorRequestHandler, type Express, type RequestHandler } from "express";
import { quote, ServiceError } from "../../errors.js";
import { checkQuery } from "../../formats/read/query.js";
import type { Ceilings } from "../../request/ceilings.js";
import type { Service, ServiceSettings } from "../../service/service.js";
import type { Telemetry } from "../../telemetry/telemetry.js";
import { CallRecord, REQUEST_ID_HEADER } from "../call-record.js";
import { readBody } from "./body.js";
import { serveDashboard } from "./dashboard.js";
import { asBearer, type DropIn, dropIns } from "./drop-ins.js";
import { errorHeaders, errorJson, fromExpress, httpStatus } from "./errors.js";
import { Exchange, exchangeOf } from "./exchange.js";
import { openApiDocument } from "./openapi.js";
import { guardOrigins, type OriginSettings } from "./origins.js";
import { needsKey, type Route, routes } from "./routes.js";

export interface AppSettings extends OriginSettings {
  readonly role: ServiceSettings["role"];
  readonly ceilings: Ceilings;
  readonly basemapUrl: string;
  readonly dropInTimeMs: number;
  readonly heartbeatMs: number;
  readonly idleMs: number;
}

/** nginx's status for a client that left before its answer. */
const CLIENT_LEFT = 499;

const expressPath = (path: string) => path.replace("{id}", ":id");

/** The Express app: the REST routes, those of OSRM and VROOM, the OpenAPI document and the dashboard. */
export function createApp(service: Service, telemetry: Telemetry, settings: AppSettings): Express {
  const app = express().disable("x-powered-by").disable("etag").set("query parser", false);
  app.use(openExchange(telemetry, settings), guardOrigins(settings));
  const isWorker = settings.role === "worker";
  const served = isWorker ? routes.filter((route) => !needsKey(route)) : [...routes, documentRoute(settings)];
  for (const route of served) {
    app[route.method](expressPath(route.path), (_request, response) =>
      answer(route, exchangeOf(response), service, settings),
    );
  }
  for (const path of new Set(served.map((route) => route.path))) {
    app.all(expressPath(path), wrongMethod(served.filter((route) => route.path === path)));
  }
  const standIns = isWorker ? [] : dropIns(settings.dropInTimeMs);
  for (const route of standIns) {
    app[route.method](route.pattern, (_request, response) => answer(route, exchangeOf(response), service, settings));
  }
  if (!isWorker) app.use(serveDashboard(settings.basemapUrl));
  const hint = isWorker ? "this replica only runs jobs" : "/docs and /openapi.json list those that there are";
  app.use(noSuchRoute(hint), answerError(standIns));
  return app;
}

async function answer(route: Route, exchange: Exchange, service: Service, settings: AppSettings): Promise<void> {
  const { request, response, record } = exchange;
  record.route = `${route.method.toUpperCase()} ${route.path}`;
  if (!needsKey(route)) return route.handle(exchange, service);
  const authorization = request.get("authorization");
  record.caller = await service.gate.admit("errorOf" in route ? asBearer(authorization) : authorization);
  await service.admit(route.lane, exchange);
  if (exchange.signal.aborted) return;
  const inFlight = service.gate.uploads.claim(exchange.caller);
  exchange.inFlight = inFlight;
  try {
    if (route.takesInstance) await exchange.takeBody(await readBody(request, response, inFlight, settings));
    else if (route.rpc !== undefined) checkQuery(exchange.query, route.query ?? []);
    await route.handle(exchange, service);
    await exchange.closed;
  } finally {
    inFlight.release();
  }
}

function documentRoute({ apiKeys }: AppSettings): Route {
  // Made at its first use, to keep the start short.
  let document: string | undefined;
  return {
    method: "get",
    path: "/openapi.json",
    handle(exchange) {
      document ??= JSON.stringify(openApiDocument(routes, apiKeys.length > 0));
      exchange.sendJson(document);
    },
  };
}

function openExchange(telemetry: Telemetry, settings: AppSettings): RequestHandler {
  return (request, response, next) => {
    const record = new CallRecord(telemetry, "http", request.get(REQUEST_ID_HEADER));
    response.locals.exchange = new Exchange(request, response, record, settings);
    response.set({ [REQUEST_ID_HEADER]: record.requestId, "x-content-type-options": "nosniff" });
    response.once("close", () => {
      const status = response.headersSent ? response.statusCode : CLIENT_LEFT;
      record.finish(String(status), status === 304 || (status === 200 && record.caller === undefined));
    });
    next();
  };
}

function wrongMethod(samePath: readonly Route[]): RequestHandler {
  const allowed = samePath.map(({ method }) => (method === "get" ? "GET, HEAD" : method.toUpperCase())).join(", ");
  return ({ method }, response) => {
    response.set("allow", allowed);
    const message = `${samePath[0]!.path} takes ${allowed}, not ${method}`;
    throw new ServiceError({ kind: "wrongMethod", reason: "WRONG_METHOD", message });
  };
}

function noSuchRoute(hint: string): RequestHandler {
  return ({ method, path }) => {
    const message = `there is no route ${method} ${quote(path)}; ${hint}`;
    throw new ServiceError({ kind: "notFound", reason: "NO_SUCH_ROUTE", message });
  };
}

function answerError(standIns: readonly DropIn[]): ErrorRequestHandler {
  return (error, { method, path }, response, _next) => {
    const exchange = exchangeOf(response);
    const fault = exchange.record.fail(fromExpress(error));
    if (response.headersSent) return void response.destroy();
    const standIn = standIns.find((route) => route.method === method.toLowerCase() && route.pattern.test(path));
    const foreign = standIn?.errorOf(fault, httpStatus[fault.kind]);
    response.status(foreign?.status ?? httpStatus[fault.kind]).set(errorHeaders(fault));
    exchange.sendJson(foreign ? JSON.stringify(foreign.body) : errorJson(fault));
  };
}
