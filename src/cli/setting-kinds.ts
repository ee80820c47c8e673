import { InvalidArgumentError } from "commander";
import { messageOf } from "../errors.js";

export interface Setting<Value> {
  readonly description: string;
  readonly fallback: Value;
  readonly parse: (text: string) => Value;
}

export function wholeNumber(min: number, max = Number.MAX_SAFE_INTEGER): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= min && Number(text) <= max) return Number(text);
    throw new InvalidArgumentError(`It must be a whole number from ${min} to ${max}.`);
  };
}

export function whole(description: string, fallback: number, min: number, max?: number): Setting<number> {
  return { description, fallback, parse: wholeNumber(min, max) };
}

/** A setting that is undefined unless it is given. */
export function optional<Value>(setting: Setting<Value>): Setting<Value | undefined> {
  return { ...setting, fallback: undefined };
}

/** A text setting. An empty value is allowed only if the default is empty. */
export function text(description: string, fallback: string): Setting<string> {
  const parse = (value: string) => {
    if (value !== "" || fallback === "") return value;
    throw new InvalidArgumentError("It must not be empty.");
  };
  return { description, fallback, parse };
}

export function oneOf<Choice extends string>(
  description: string,
  fallback: NoInfer<Choice>,
  choices: readonly Choice[],
): Setting<Choice> {
  const parse = (value: string) => {
    const choice = choices.find((known) => known === value);
    if (choice === undefined) throw new InvalidArgumentError(`It must be one of ${choices.join(", ")}.`);
    return choice;
  };
  return { description, fallback, parse };
}

/** A comma-separated list. `read` returns undefined for an invalid item, and the error then shows `example`. */
export function list(
  description: string,
  example: string,
  read: (item: string) => string | undefined,
): Setting<readonly string[]> {
  const readItem = (item: string) => {
    const value = read(item);
    if (value === undefined) throw new InvalidArgumentError(`Each item must be like ${example}, but one is ${item}.`);
    return value;
  };
  return {
    description,
    fallback: [],
    parse: (value) =>
      value
        .split(/[\s,]+/)
        .filter(Boolean)
        .map(readItem),
  };
}

/** A setting that must never be printed. It throws a plain Error, since commander would quote the value in its own. */
export function secret<Value>(name: string, description: string, read: (text: string) => Value): Setting<Value> {
  const parse = (value: string) => {
    try {
      return read(value);
    } catch (error) {
      throw new Error(`${name}: ${messageOf(error)}`);
    }
  };
  return { description, fallback: read(""), parse };
}
