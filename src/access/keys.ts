import { createHash, timingSafeEqual } from "node:crypto";
import { ServiceError } from "../errors.js";

/** The name of every caller on a service that has no keys. */
export const ANYONE = "";

/** The secret itself is not kept, so that no log or dump can show it. */
export interface ApiKey {
  readonly name: string;
  readonly digest: Buffer;
}

const digestOf = (secret: string) => createHash("sha256").update(secret).digest();

/** Reads `name:secret,name:secret`. An error names a key by its position, since any of the text may be a secret. */
export function parseKeys(text: string): ApiKey[] {
  const keys: ApiKey[] = [];
  for (const entry of text === "" ? [] : text.split(",")) {
    const [, name, secret] = /^\s*([\w.@-]{1,64}):([!-~]+)\s*$/.exec(entry) ?? [];
    const place = `key ${keys.length + 1}`;
    if (name === undefined || secret === undefined) {
      throw new Error(
        `${place} must be name:secret, with a name of up to 64 letters, digits and _.@- and a secret of ASCII without spaces`,
      );
    }
    const digest = digestOf(secret);
    if (keys.some((key) => key.name !== name && key.digest.equals(digest))) {
      throw new Error(`${place} has the secret of another name`);
    }
    keys.push({ name, digest });
  }
  return keys;
}

/** Returns the name of the key whose secret is in the Authorization header, or throws. */
export function identify(keys: readonly ApiKey[], authorization: string | undefined): string {
  if (keys.length === 0) return ANYONE;
  const secret = /^bearer +(\S+) *$/i.exec(authorization ?? "")?.[1];
  if (secret === undefined) throw refusal("NO_KEY", "this service needs a key; send Authorization: Bearer <secret>");
  const digest = digestOf(secret);
  // Every key is compared, so the time taken tells nothing of which one matched.
  const [match] = keys.filter((key) => timingSafeEqual(key.digest, digest));
  if (match === undefined) throw refusal("WRONG_KEY", "the key is not one of this service's");
  return match.name;
}

function refusal(reason: string, message: string): ServiceError {
  return new ServiceError({ kind: "unauthenticated", reason, message });
}
