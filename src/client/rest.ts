import { createParser, type EventSourceMessage } from "eventsource-parser";
import { messageOf, quote } from "../errors.js";
import { RoundsmanError } from "./error.js";
import { type Fields, type FileRequest, toQuery } from "./submission.js";

export interface RestCall {
  readonly method?: "POST" | "DELETE";
  /** It has no leading slash, so that a path prefix in the server's address is kept. */
  readonly path: string;
  readonly fields?: Fields;
  readonly body?: FileRequest["file"];
  readonly headers?: Readonly<Record<string, string>>;
  readonly signal?: AbortSignal | undefined;
}

/** The answers of a proxy after which the same call may succeed. */
const PROXY_STATUSES: Readonly<Record<number, string>> = {
  429: "RESOURCE_EXHAUSTED",
  502: "UNAVAILABLE",
  503: "UNAVAILABLE",
  504: "UNAVAILABLE",
};

/** The client's HTTP layer, for Node.js and browsers. A failed call throws a RoundsmanError, unless aborted. */
export class Rest {
  private readonly base: URL;

  constructor(
    server: string,
    private readonly key: string,
  ) {
    const base = `${server.includes("://") ? "" : "http://"}${server.replace(/\/*$/, "/")}`;
    if (!/^https?:/i.test(base) || !URL.canParse(base)) {
      throw new Error(`the server must be a REST address such as http://localhost:8080, not ${quote(server)}`);
    }
    // Checked here, because fetch's own error for an invalid header would quote the key.
    if (!/^[!-~]*$/.test(key)) throw new Error("an API key is ASCII without spaces");
    this.base = new URL(base);
  }

  json<Reply>(call: RestCall): Promise<Reply> {
    return this.read(call, async (response) => JSON.parse((await response.text()) || "{}"));
  }

  async read<Reply>(call: RestCall, take: (response: Response) => Promise<Reply>): Promise<Reply> {
    try {
      return await take(await this.send(call));
    } catch (error) {
      throw this.explain(error, call);
    }
  }

  /** Yields the data of each server-sent event. Leaving the loop closes the connection. */
  async *events<Data>(call: RestCall): AsyncGenerator<Data> {
    const streaming = { ...call, headers: { ...call.headers, accept: "text/event-stream" } };
    const reader = await this.read(streaming, async ({ body }) =>
      body!.pipeThrough(new TextDecoderStream()).getReader(),
    );
    const events: EventSourceMessage[] = [];
    const parser = createParser({ onEvent: (event) => events.push(event) });
    try {
      for (let next = await reader.read(); !next.done; next = await reader.read()) {
        parser.feed(next.value);
        for (const { event, data } of events.splice(0)) {
          if (event === "error") throw new RoundsmanError(JSON.parse(data).error);
          yield JSON.parse(data);
        }
      }
    } catch (error) {
      throw this.explain(error, call);
    } finally {
      await reader.cancel().catch(() => {});
    }
  }

  noAnswer(cause: string, options?: ErrorOptions): RoundsmanError {
    const message = `no answer from ${this.base.origin}: ${cause}`;
    return new RoundsmanError({ status: "UNAVAILABLE", reason: "NO_ANSWER", message }, options);
  }

  private async send({ method, path, fields = {}, body, headers, signal }: RestCall): Promise<Response> {
    const url = new URL(path, this.base);
    url.search = String(new URLSearchParams(toQuery(fields)));
    const authorization: Record<string, string> = this.key === "" ? {} : { authorization: `Bearer ${this.key}` };
    const init = { method, body: body as RequestInit["body"], headers: { ...headers, ...authorization }, signal };
    const response = await fetch(url, init);
    if (!response.ok) throw refusalIn(await response.text(), response);
    return response;
  }

  /** fetch says only "fetch failed" or "terminated", and keeps the reason in its cause. */
  private explain(error: unknown, { signal }: RestCall): unknown {
    if (error instanceof RoundsmanError || signal?.aborted) return error;
    return this.noAnswer(messageOf((error instanceof Error && error.cause) || error), { cause: error });
  }
}

function refusalIn(body: string, { status, headers }: Response): RoundsmanError {
  const retryAfterSeconds = Number(headers.get("retry-after")) || undefined;
  try {
    const { error } = JSON.parse(body);
    if (typeof error.message === "string" && typeof error.reason === "string")
      return new RoundsmanError({ ...error, retryAfterSeconds });
  } catch {
    // Something other than the service answered, such as a proxy.
  }
  const message = `the server answered ${status}: ${quote(body)}`;
  return new RoundsmanError({
    status: PROXY_STATUSES[status] ?? "UNKNOWN",
    reason: "NO_ANSWER",
    message,
    retryAfterSeconds,
  });
}
