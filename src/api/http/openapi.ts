import type { DescMethod } from "@bufbuild/protobuf";
import type { JsonObject } from "../../formats/json.js";
import { messageType, PACKAGE, registry } from "../../formats/proto/descriptors.js";
import { QUERY_FIELDS } from "../../formats/query.js";
import { VERSION } from "../../version.js";
import { statusNames } from "../status-names.js";
import { EVENT_STREAM } from "./exchange.js";
import { commentOn, fieldSchema, referTo, schemasOf } from "./openapi-schemas.js";
import type { Route } from "./routes.js";

const SOLVE_REQUEST = messageType("SolveRequest");
const text = { type: "string" };

const errorSchema = {
  type: "object",
  required: ["error"],
  properties: {
    error: {
      type: "object",
      required: ["status", "reason", "message"],
      properties: {
        status: { ...text, description: "gRPC's name for the kind of error.", examples: [statusNames.invalid] },
        reason: { ...text, description: "A stable word for programs." },
        field: { ...text, description: "The path of the field at fault." },
        message: { ...text, description: "The cause, and its place." },
      },
    },
  },
};

export function openApiDocument(routes: readonly Route[]): JsonObject {
  const { methods } = registry.getService(`${PACKAGE}.SolverService`)!;
  const paths: Record<string, JsonObject> = {};
  for (const route of routes) {
    const rpc = methods.find(({ name }) => name === route.rpc);
    paths[route.path] = { ...paths[route.path], [route.method]: operationOf(route, rpc) };
  }
  return {
    openapi: "3.1.0",
    info: { title: "Roundsman", version: VERSION, description: "Finds the cheapest order in which to visit stops." },
    paths,
    components: {
      schemas: { ...schemasOf([SOLVE_REQUEST, ...methods.map(({ output }) => output)]), Error: errorSchema },
    },
  };
}

function operationOf(route: Route, rpc: DescMethod | undefined): JsonObject {
  const otherStatuses = Object.entries(route.otherStatuses ?? {});
  const body = {
    description: "A SolveRequest, or an instance file under any content type, gzipped or not.",
    required: true,
    content: { "application/json": { schema: referTo(SOLVE_REQUEST) }, "application/octet-stream": {} },
  };
  return {
    operationId: rpc?.localName ?? route.path.slice(1),
    description: [rpc && commentOn(rpc), route.note].filter(Boolean).join(" "),
    parameters: parametersOf(route, rpc),
    requestBody: route.takesInstance ? body : undefined,
    responses: {
      [route.status ?? 200]: { description: "Success.", content: rpc && contentOf(route, rpc) },
      ...Object.fromEntries(otherStatuses.map(([status, description]) => [status, { description }])),
      default: {
        description: "An error.",
        content: { "application/json": { schema: { $ref: "#/components/schemas/Error" } } },
      },
    },
  };
}

function contentOf(route: Route, { output, methodKind }: DescMethod): JsonObject | undefined {
  if (route.status === 204) return undefined;
  const events = { [EVENT_STREAM]: { schema: { ...text, description: "Server-sent events, each with a Job." } } };
  if (methodKind === "server_streaming") return events;
  return { "application/json": { schema: referTo(output) }, ...(route.mayStream ? events : {}) };
}

function parametersOf(route: Route, rpc: DescMethod | undefined): JsonObject[] {
  const besideFile = [...QUERY_FIELDS].map(([name, parent]) => ({
    name,
    in: "query",
    description: "Only beside a file.",
    schema: fieldSchema((SOLVE_REQUEST.field[parent]?.message ?? SOLVE_REQUEST).field[name]!),
  }));
  return [
    ...(route.path.includes("{id}") ? [{ name: "id", in: "path", required: true, schema: text }] : []),
    ...(route.takesInstance ? besideFile : []),
    ...(route.query ?? []).map((name) => ({ name, in: "query", schema: fieldSchema(rpc!.input.field[name]!) })),
    ...Object.entries(route.headers ?? {}).map(([name, description]) => ({
      name,
      in: "header",
      description,
      schema: text,
    })),
  ];
}
