import express, { type ErrorRequestHandler, type Express, type RequestHandler, type Response } from "express";
import { notBuilt, quote, ServiceError } from "../../errors.js";
import type { Ceilings } from "../../formats/ceilings.js";
import { checkQuery } from "../../formats/query.js";
import type { Service } from "../../jobs/service.js";
import type { Telemetry } from "../../telemetry/telemetry.js";
import { CallRecord, REQUEST_ID_HEADER } from "../call-record.js";
import { errorJson, fromExpress, httpStatus } from "./errors.js";
import { Exchange } from "./exchange.js";
import { openApiDocument } from "./openapi.js";
import { type Route, routes, unbuiltPaths } from "./routes.js";

export interface AppSettings {
  readonly ceilings: Ceilings;
  readonly heartbeatMs: number;
}

/** nginx's status for a client that left before its answer. */
const CLIENT_LEFT = 499;

const exchangeOf = (response: Response): Exchange => response.locals.exchange;
const expressPath = (path: string) => path.replace("{id}", ":id");

export function createApp(service: Service, telemetry: Telemetry, settings: AppSettings): Express {
  const app = express().disable("x-powered-by").disable("etag").set("query parser", false);
  app.use(openExchange(telemetry, settings));

  // Any content type, since curl labels a file as a form. The bytes are parsed on a worker.
  const readBody = express.raw({ type: () => true, limit: settings.ceilings.bodyBytes });
  for (const route of [...routes, documentRoute()]) {
    const label: RequestHandler = (_request, response, next) => {
      const { record, query } = exchangeOf(response);
      record.route = `${route.method.toUpperCase()} ${route.path}`;
      if (route.rpc !== undefined && !route.takesInstance) checkQuery(query, route.query ?? []);
      next();
    };
    const handle: RequestHandler = (_request, response) => route.handle(exchangeOf(response), service);
    app[route.method](expressPath(route.path), route.takesInstance ? [label, readBody, handle] : [label, handle]);
  }
  for (const [path, what] of Object.entries(unbuiltPaths)) {
    app.get(expressPath(path), (_request, _response, next) => next(notBuilt(what)));
  }
  app.use(noSuchRoute, answerError(settings.ceilings));
  return app;
}

function documentRoute(): Route {
  const document = JSON.stringify(openApiDocument(routes));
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

const noSuchRoute: RequestHandler = ({ method, path }) => {
  const message = `there is no route ${method} ${quote(path)}; /openapi.json lists those that there are`;
  throw new ServiceError({ kind: "notFound", reason: "NO_SUCH_ROUTE", message });
};

function answerError(ceilings: Ceilings): ErrorRequestHandler {
  return (error, _request, response, _next) => {
    const exchange = exchangeOf(response);
    const fault = exchange.record.fail(fromExpress(error, ceilings));
    if (response.headersSent) return void response.destroy();
    response.status(httpStatus[fault.kind]);
    exchange.sendJson(errorJson(fault));
  };
}
