import { readFile } from "node:fs/promises";
import type * as Jsonc from "jsonc-parser";
import { quote } from "../errors.js";
import { isJsonObject, type JsonObject } from "../formats/json/object.js";
import { lazyPackage } from "../formats/lazy.js";
import { suggest } from "../formats/suggest.js";
import type { ProfileEntry } from "./entries.js";

const jsonc = lazyPackage<typeof Jsonc>("jsonc-parser");

/** What the file of ROUNDSMAN_ROADS_FILE may say of a profile. */
export interface ProfileOptions {
  readonly callsAtOnce?: number;
  readonly timeoutMs?: number;
  readonly tileCells?: number;
  readonly headers?: Record<string, string>;
  readonly costingOptions?: JsonObject;
  readonly drivesOnLeft?: boolean;
}

type Rule = readonly [
  isValid: (value: unknown) => boolean,
  expected: string,
  engines: readonly ProfileEntry["engine"][],
];

const whole = (largest: number): Rule => [
  (value) => Number.isInteger(value) && (value as number) >= 1 && (value as number) <= largest,
  `a whole number from 1 to ${largest}`,
  ["osrm", "valhalla", "map"],
];

const areHeaders = (value: unknown) =>
  isJsonObject(value) &&
  Object.entries(value).every(
    ([name, text]) => /^[\w-]+$/.test(name) && typeof text === "string" && /^[ -~]*$/.test(text),
  );

const RULES: Record<keyof ProfileOptions, Rule> = {
  callsAtOnce: whole(64),
  timeoutMs: whole(3_600_000),
  tileCells: whole(1_000_000),
  headers: [areHeaders, "an object of header names and ASCII texts", ["osrm", "valhalla"]],
  costingOptions: [isJsonObject, "an object", ["valhalla", "map"]],
  drivesOnLeft: [(value) => typeof value === "boolean", "true or false", ["map"]],
};

/** Reads each profile's options by its name. No error quotes a value, since a header may be a secret. */
export async function readProfileOptions(
  file: string,
  entries: readonly ProfileEntry[],
  allowsOtherNames = false,
): Promise<Map<string, ProfileOptions>> {
  if (file === "") return new Map();
  const refuse = (cause: string) => new Error(`${file}: ${cause}`);
  const text = (await readFile(file, "utf8")).replace(/^\uFEFF/, "");
  const faults: Jsonc.ParseError[] = [];
  const json: unknown = jsonc().parse(text, faults, { allowTrailingComma: true });
  if (faults.length > 0) {
    const line = text.slice(0, faults[0]!.offset).split("\n").length;
    throw refuse(`line ${line}: the JSON is broken (${jsonc().printParseErrorCode(faults[0]!.error)})`);
  }
  if (!isJsonObject(json)) throw refuse("it must be a JSON object, with an object for each profile");
  for (const [name, options] of Object.entries(json)) {
    const entry = entries.find((known) => known.name === name);
    if (entry === undefined && allowsOtherNames) continue;
    if (entry === undefined) throw refuse(`there is no road profile ${quote(name)}`);
    if (!isJsonObject(options)) throw refuse(`${name} must be an object`);
    for (const [key, value] of Object.entries(options)) {
      if (!Object.hasOwn(RULES, key))
        throw refuse(`${name} has no option ${quote(key)}; ${suggest(key, Object.keys(RULES))}`);
      const [isValid, expected, engines] = RULES[key as keyof ProfileOptions];
      if (!engines.includes(entry.engine)) throw refuse(`${name}.${key} is only for ${engines.join(" and ")} profiles`);
      if (!isValid(value)) throw refuse(`${name}.${key} must be ${expected}`);
    }
  }
  return new Map(Object.entries(json as Record<string, ProfileOptions>));
}
