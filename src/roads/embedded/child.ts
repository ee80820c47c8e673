/** The process that runs Valhalla. Its code is native: a crash or a call that never ends must not take the service along. */
import { createRequire } from "node:module";
import type { EngineReply } from "../http.js";
import type { Action } from "../valhalla.js";
import { configOf } from "./config.js";
import { PACKAGE } from "./package.js";

export interface Question {
  readonly id: number;
  readonly action: Action;
  readonly body: object;
}

export interface Answer extends EngineReply {
  readonly id: number;
}

/** The part of the package that is used. It is typed here so that the source compiles without the package. */
type Actor = Record<"status" | "locate" | "matrix" | "route", (body: object) => Promise<unknown>>;

const valhalla: { Actor: new (config: object) => Actor } = createRequire(import.meta.url)(PACKAGE);
const tiles = process.argv[2]!;
const quick = new valhalla.Actor(configOf(tiles, "timedistancematrix"));
const careful = new valhalla.Actor(configOf(tiles, "costmatrix"));

function ask({ action, body }: Question): Promise<unknown> {
  if (action === "careful_matrix") return careful.matrix(body);
  return action === "sources_to_targets" ? quick.matrix(body) : quick[action](body);
}

process.on("message", async (question: Question) => {
  const reply = await ask(question).then(
    (json) => ({ isOk: true, json }),
    ({ code }: { code?: unknown }) => ({ isOk: false, json: { error_code: code } }),
  );
  process.send?.({ id: question.id, ...reply } satisfies Answer);
});
// `process.exit` would wait for the calls under way.
process.on("disconnect", () => process.kill(process.pid, "SIGKILL"));
// Ctrl-C reaches the whole process group, but the parent decides when this one ends.
process.on("SIGINT", () => {});
