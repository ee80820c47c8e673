import { type Submission, toBody, toQuery } from "../../client/submission.js";

const quoted = (text: string) => `'${text.replaceAll("'", "'\\''")}'`;

/** A command for a POSIX shell. A file is named, and any other body is written out. The key is left to a variable. */
export async function curlOf(submission: Submission, server: URL, hasKey: boolean): Promise<string> {
  const { body, fields } = toBody(submission);
  const url = new URL("v1/solve", server);
  url.search = String(new URLSearchParams(toQuery(fields)));
  const curl = `curl ${hasKey ? '-H "authorization: Bearer $ROUNDSMAN_API_KEY" ' : ""}${quoted(url.href)} --data-binary`;
  if (body instanceof File) return `${curl} ${quoted(`@./${body.name}`)}`;
  return `printf %s ${quoted(await new Response(body as BodyInit).text())} |\n  ${curl} @-`;
}
