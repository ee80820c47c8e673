import { MIB } from "../bytes.js";
import { EngineTrouble } from "./engine.js";

const LARGEST_REPLY_BYTES = 64 * MIB;

/** Engines give their own errors as JSON with the status 400, so those are replies too. */
export interface EngineReply {
  readonly isOk: boolean;
  readonly json: unknown;
}

/** An engine's server. It calls only the operator's URL, follows no redirect, and keeps that URL out of its errors. */
export class EngineServer {
  private readonly base: string;
  private readonly ownQuery: string;
  private readonly headers: Headers;

  constructor(address: string, headers: Readonly<Record<string, string>> = {}) {
    const { origin, pathname, search, username, password } = new URL(address);
    this.base = origin + pathname.replace(/\/+$/, "");
    this.ownQuery = search.slice(1);
    // Zipping a table takes an engine longer than sending it does.
    this.headers = new Headers({ "accept-encoding": "identity" });
    // fetch refuses a URL with a password.
    const login = Buffer.from(`${decodeURIComponent(username)}:${decodeURIComponent(password)}`).toString("base64");
    if (username !== "" || password !== "") this.headers.set("authorization", `Basic ${login}`);
    for (const [name, value] of Object.entries(headers)) this.headers.set(name, value);
  }

  get(path: string, options: readonly string[], signal: AbortSignal): Promise<EngineReply> {
    return this.send(path, options, { headers: this.headers, signal });
  }

  post(path: string, body: object, signal: AbortSignal): Promise<EngineReply> {
    const headers = new Headers(this.headers);
    headers.set("content-type", "application/json");
    return this.send(path, [], { method: "POST", body: JSON.stringify(body), headers, signal });
  }

  private async send(path: string, options: readonly string[], init: RequestInit): Promise<EngineReply> {
    const query = [...options, this.ownQuery].filter(Boolean).join("&");
    const response = await fetch(`${this.base}${path}${query && "?"}${query}`, { ...init, redirect: "manual" }).catch(
      (error: unknown) => Promise.reject(new EngineTrouble(`cannot be reached${codeOf(error)}`)),
    );
    const { status } = response;
    if (status !== 200 && status !== 400) {
      await response.body?.cancel().catch(() => {});
      const afterMs = 1000 * Number(response.headers.get("retry-after")) || undefined;
      throw new EngineTrouble(`answered with HTTP ${status}`, (status === 429 || status >= 500) && { afterMs });
    }
    const text = await textOf(response);
    try {
      return { isOk: status === 200, json: JSON.parse(text) };
    } catch {
      // On a connection that is to be closed, fetch takes a close that comes too soon for the end of the reply.
      if (/^\s*[{[]/.test(text)) throw brokeOff();
      throw new EngineTrouble(`answered HTTP ${status} with ${/^\s*</.test(text) ? "HTML" : "text"} that is not JSON`);
    }
  }
}

const brokeOff = () => new EngineTrouble("broke off in the middle of its reply");

async function textOf({ body }: Response): Promise<string> {
  const chunks: Uint8Array[] = [];
  let length = 0;
  try {
    for await (const chunk of body ?? []) {
      length += chunk.length;
      if (length > LARGEST_REPLY_BYTES) break;
      chunks.push(chunk);
    }
  } catch {
    throw brokeOff();
  }
  if (length > LARGEST_REPLY_BYTES)
    throw new EngineTrouble(`gave a reply of over ${LARGEST_REPLY_BYTES / MIB} MiB`, false);
  return Buffer.concat(chunks).toString();
}

/** Only the code, such as ECONNREFUSED. The message names the host. */
function codeOf(error: unknown): string {
  const code = (error as { cause?: { code?: unknown } }).cause?.code;
  return typeof code === "string" && /^\w+$/.test(code) ? ` (${code})` : "";
}
