import { badField, quote } from "../../errors.js";
import type { Solver } from "../core/context.js";
import type { Algorithm, Param } from "./algorithm.js";
import { paperAlgorithms } from "./paper.js";
import { tunedAlgorithms } from "./tuned.js";

const algorithms: readonly Algorithm[] = [...tunedAlgorithms, ...paperAlgorithms];

export interface ChosenAlgorithm {
  /** As the catalogue spells it. */
  readonly name: string;
  /** The name without its numbers. There are only a few, so it can be a metric's label. */
  readonly family: string;
  readonly solver: Solver;
  readonly needsSymmetry: boolean;
  readonly keepsOrderRules: boolean;
  readonly bytesPerStop: number;
  readonly largestPopulation: number;
}

/** A name without its numbers, such as "hMA-LK". */
export function familyOf(name: string): string {
  return name.replace(/\(.*\)/, "");
}

function nameWith(
  { pattern, sizes = [] }: Algorithm,
  numberFor: (size: Param, index: number) => number | string,
): string {
  return sizes.reduce((name, size, index) => name.replace(size.name, String(numberFor(size, index))), pattern);
}

export function listAlgorithms() {
  return algorithms.map((algorithm) => {
    const { pattern, description, sizes = [], params = [], needsSymmetry } = algorithm;
    const ranges = sizes.map(
      (size) => `In the name, ${size.name} (${size.description}) is from ${size.min} to ${size.max}.`,
    );
    return {
      name: nameWith(algorithm, (size) => size.defaultValue),
      pattern,
      description: [description.trim(), ...ranges, ...(needsSymmetry ? ["Symmetric costs only."] : [])].join(" "),
      params: [...params],
    };
  });
}

/** Finds an algorithm by name, and checks its params. A name without its numbers gets the default ones. */
export function chooseAlgorithm(requested: string, params: Readonly<Record<string, number>>): ChosenAlgorithm {
  const wanted = requested.slice(0, 200).replace(/\s/g, "").toLowerCase() || "auto";
  const shape = wanted.replace(/\d+/g, "0");
  const algorithm = algorithms.find((known) =>
    [nameWith(known, () => 0), familyOf(known.pattern)].some((spelling) => spelling.toLowerCase() === shape),
  );
  if (algorithm === undefined) {
    const known = algorithms.map(({ pattern }) => pattern).join(", ");
    throw badField("algorithm", `there is no algorithm ${quote(requested)}; choose one of ${known}`);
  }
  const numbers = wanted.match(/\d+/g)?.map(Number) ?? [];
  const name = nameWith(algorithm, (size, index) => numbers[index] ?? size.defaultValue);
  const values = readValues(algorithm, name, numbers, params);
  const value = (param: string) => values.get(param)!;
  const objection = algorithm.objection?.(value);
  if (objection !== undefined) throw badField("algorithm", `${name} cannot run: ${objection}`);
  const populations = [...(algorithm.sizes ?? []), ...(algorithm.params ?? [])].filter((param) => param.isPopulation);
  return {
    name,
    largestPopulation: Math.max(0, ...populations.map((param) => value(param.name))),
    family: familyOf(name),
    solver: algorithm.create(value),
    needsSymmetry: algorithm.needsSymmetry ?? false,
    keepsOrderRules: algorithm.keepsOrderRules ?? false,
    bytesPerStop: algorithm.bytesPerStop?.(value) ?? 0,
  };
}

function readValues(algorithm: Algorithm, name: string, numbers: number[], given: Readonly<Record<string, number>>) {
  const { sizes = [], params = [] } = algorithm;
  const unknown = Object.keys(given).find((key) => !params.some((param) => param.name === key));
  if (unknown !== undefined) {
    const known = params.map((param) => param.name).join(", ") || "none";
    throw badField("params", `${name} has no param ${quote(unknown)}; it takes ${known}`);
  }
  return new Map([
    ...sizes.map((size, index) => checked(size, numbers[index], "algorithm", `${size.name} in ${algorithm.pattern}`)),
    ...params.map((param) => checked(param, given[param.name], `params.${param.name}`)),
  ]);
}

function checked(param: Param, given: number | undefined, field: string, label = field): [string, number] {
  const { name, min, max, isWhole } = param;
  const value = given ?? param.defaultValue;
  if (value >= min && value <= max && (!isWhole || Number.isInteger(value))) return [name, value];
  throw badField(field, `${label} must be a ${isWhole ? "whole " : ""}number from ${min} to ${max}, not ${value}`);
}
