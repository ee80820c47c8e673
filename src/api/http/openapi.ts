import type { DescMethod } from "@bufbuild/protobuf";
import type { JsonObject } from "../../formats/json/object.js";
import { messageType, PACKAGE, registry } from "../../formats/proto/descriptors.js";
import { QUERY_FIELDS } from "../../formats/read/query.js";
import { TOUR_FORMATS } from "../../formats/write/names.js";
import { VERSION } from "../../version.js";
import { statusNames } from "../status-names.js";
import { WARNINGS_HEADER } from "./download.js";
import { EVENT_STREAM } from "./exchange.js";
import { CSV_TOUR, ERROR, FILE, JOB_ID, REQUEST, replyOf } from "./openapi-examples.js";
import { commentOn, fieldSchema, referTo, schemasOf } from "./openapi-schemas.js";
import { needsKey, type Route } from "./routes.js";

const SOLVE_REQUEST = messageType("SolveRequest");
const text = { type: "string" };

/** Fields that take more than their type in the proto does, such as "08:00", "36km/h" or a stop's id. */
const SPELT_OUT = new Set(
  "break start end speed serviceTime startTime latestStartTime latestFinishTime maxDuration maxDrivingTime".split(" "),
);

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

const fileReply = {
  parameters: [
    {
      name: "format",
      in: "query",
      description: "Asks for the tour as a file of this kind.",
      schema: { ...text, enum: Object.keys(TOUR_FORMATS) },
    },
    {
      name: "infeasible",
      in: "query",
      description: "Gives the file even if the tour breaks a rule.",
      schema: { type: "boolean" },
    },
  ],
  headers: { [WARNINGS_HEADER]: { description: "Beside a file: the job's warnings, as a JSON array.", schema: text } },
  content: {
    ...Object.fromEntries(Object.values(TOUR_FORMATS).map(({ mediaType }) => [mediaType, {}])),
    [TOUR_FORMATS.csv.mediaType]: { example: CSV_TOUR },
  },
};

export function openApiDocument(routes: readonly Route[], hasKeys: boolean): JsonObject {
  const { methods } = registry.getService(`${PACKAGE}.SolverService`)!;
  const paths: Record<string, JsonObject> = {};
  for (const route of routes) {
    const rpc = methods.find(({ name }) => name === route.rpc);
    paths[route.path] = { ...paths[route.path], [route.method]: operationOf(route, rpc) };
  }
  return {
    openapi: "3.1.0",
    info: {
      title: "Roundsman",
      version: VERSION,
      description: "Finds the cheapest order in which to visit stops. The [dashboard](./) is made of these calls.",
    },
    security: hasKeys ? [{ key: [] }] : [],
    paths,
    components: {
      securitySchemes: { key: { type: "http", scheme: "bearer" } },
      schemas: {
        ...schemasOf(
          SOLVE_REQUEST,
          methods.map(({ output }) => output),
        ),
        Error: errorSchema,
      },
    },
  };
}

function operationOf(route: Route, rpc: DescMethod | undefined): JsonObject {
  const otherStatuses = Object.entries(route.otherStatuses ?? {});
  const { example } = route;
  const content = rpc ? contentOf(route, rpc) : example && { [example.type]: { example: example.reply } };
  const description = [rpc && commentOn(rpc), route.note].filter(Boolean).join(" ");
  const body = {
    description: "A SolveRequest, or an instance file under any content type, gzipped or not.",
    required: true,
    content: {
      "application/json": { schema: referTo(SOLVE_REQUEST), example: REQUEST },
      "text/csv": { schema: text, example: FILE },
      "application/octet-stream": {},
    },
  };
  return {
    operationId: rpc?.localName ?? route.operationId ?? route.path.slice(1),
    tags: [tagOf(route)],
    summary: description.split(/(?<=\.) /)[0],
    description,
    security: needsKey(route) ? undefined : [],
    parameters: parametersOf(route, rpc),
    requestBody: route.takesInstance ? body : undefined,
    responses: {
      [route.status ?? 200]: {
        description: "Success.",
        headers: route.givesFile ? fileReply.headers : undefined,
        content: route.givesFile ? { ...content, ...fileReply.content } : content,
      },
      ...Object.fromEntries(otherStatuses.map(([status, description]) => [status, { description }])),
      default: {
        description: "An error.",
        content: { "application/json": { schema: { $ref: "#/components/schemas/Error" }, example: ERROR } },
      },
    },
  };
}

function tagOf({ path, takesInstance }: Route): string {
  if (path.startsWith("/v1/jobs")) return "Stored jobs";
  return takesInstance ? "Direct calls" : "The service";
}

function contentOf(route: Route, { output, methodKind }: DescMethod): JsonObject | undefined {
  if (route.status === 204) return undefined;
  const reply = replyOf(output.name);
  const schema = { ...text, description: "Server-sent events, each with a Job." };
  const events = { [EVENT_STREAM]: { schema, example: `data: ${reply}\n\n` } };
  if (methodKind === "server_streaming") return events;
  return {
    "application/json": { schema: referTo(output), example: JSON.parse(reply) },
    ...(route.mayStream ? events : {}),
  };
}

function parametersOf(route: Route, rpc: DescMethod | undefined): JsonObject[] {
  const besideFile = [...QUERY_FIELDS].map(([name, path]) => ({
    name,
    in: "query",
    description: "Only beside a file.",
    schema: SPELT_OUT.has(name)
      ? text
      : fieldSchema(
          path.slice(0, -1).reduce((type, parent) => type.field[parent]!.message!, SOLVE_REQUEST).field[path.at(-1)!]!,
        ),
    // A list is one field, with commas between its items.
    explode: false,
  }));
  return [
    ...(route.path.includes("{id}") ? [{ name: "id", in: "path", required: true, schema: text, example: JOB_ID }] : []),
    ...(route.givesFile ? fileReply.parameters : []),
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
