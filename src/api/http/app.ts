import express, { type ErrorRequestHandler, type Express, type RequestHandler } from "express";
import { quote, ServiceError } from "../../errors.js";
import { checkQuery } from "../../formats/read/query.js";
import type { Ceilings } from "../../request/ceilings.js";
import type { Service, ServiceSettings } from "../../service/service.js";
import type { Telemetry } from "../../telemetry/telemetry.js";
import { CallRecord, REQUEST_ID_HEADER } from "../call-record.js";
import { readBody } from "./body.js";
import { serveDashboard } from "./dashboard.js";
import { errorHeaders, errorJson, fromExpress, httpStatus } from "./errors.js";
import { Exchange, exchangeOf } from "./exchange.js";
import { openApiDocument } from "./openapi.js";
import { guardOrigins, type OriginSettings } from "./origins.js";
import { needsKey, type Route, routes } from "./routes.js";

export interface AppSettings extends OriginSettings {
  readonly role: ServiceSettings["role"];
  readonly ceilings: Ceilings;
  readonly heartbeatMs: number;
}

/** nginx's status for a client that left before its answer. */
const CLIENT_LEFT = 499;

const expressPath = (path: string) => path.replace("{id}", ":id");

/** The Express app: the REST routes, the OpenAPI document and the dashboard. */
export function createApp(service: Service, telemetry: Telemetry, settings: AppSettings): Express {
  const app = express().disable("x-powered-by").disable("etag").set("query parser", false);
  app.use(openExchange(telemetry, settings), guardOrigins(settings));
  const isWorker = settings.role === "worker";
  for (const route of isWorker ? routes.filter((known) => !needsKey(known)) : [...routes, documentRoute(settings)]) {
    app[route.method](expressPath(route.path), (_request, response) =>
      answer(route, exchangeOf(response), service, settings.ceilings),
    );
  }
  if (!isWorker) app.use(serveDashboard());
  const hint = isWorker ? "this replica only runs jobs" : "/openapi.json lists those that there are";
  app.use(noSuchRoute(hint), answerError);
  return app;
}

async function answer(route: Route, exchange: Exchange, service: Service, ceilings: Ceilings): Promise<void> {
  const { request, response, record } = exchange;
  record.route = `${route.method.toUpperCase()} ${route.path}`;
  if (needsKey(route)) record.caller = await service.gate.admit(request.get("authorization"));
  if (!route.takesInstance) {
    if (route.rpc !== undefined) checkQuery(exchange.query, route.query ?? []);
    return route.handle(exchange, service);
  }
  const upload = service.gate.uploads.claim(exchange.caller);
  exchange.onTaken = upload.release;
  try {
    request.body = await readBody(request, response, upload, ceilings);
    await route.handle(exchange, service);
  } finally {
    upload.release();
  }
}

function documentRoute({ apiKeys }: AppSettings): Route {
  const document = JSON.stringify(openApiDocument(routes, apiKeys.length > 0));
  return { method: "get", path: "/openapi.json", handle: (exchange) => exchange.sendJson(document) };
}

function openExchange(telemetry: Telemetry, { heartbeatMs }: AppSettings): RequestHandler {
  return (request, response, next) => {
    const record = new CallRecord(telemetry, "http", request.get(REQUEST_ID_HEADER));
    response.locals.exchange = new Exchange(request, response, record, heartbeatMs);
    response.set({ [REQUEST_ID_HEADER]: record.requestId, "x-content-type-options": "nosniff" });
    response.once("close", () => {
      const status = response.headersSent ? response.statusCode : CLIENT_LEFT;
      record.finish(String(status), status === 304 || (status === 200 && !request.path.startsWith("/v1/")));
    });
    next();
  };
}

function noSuchRoute(hint: string): RequestHandler {
  return ({ method, path }) => {
    const message = `there is no route ${method} ${quote(path)}; ${hint}`;
    throw new ServiceError({ kind: "notFound", reason: "NO_SUCH_ROUTE", message });
  };
}

const answerError: ErrorRequestHandler = (error, _request, response, _next) => {
  const exchange = exchangeOf(response);
  const fault = exchange.record.fail(fromExpress(error));
  if (response.headersSent) return void response.destroy();
  response.status(httpStatus[fault.kind]).set(errorHeaders(fault));
  exchange.sendJson(errorJson(fault));
};
