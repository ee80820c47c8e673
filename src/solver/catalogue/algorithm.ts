import type { Solver } from "../core/context.js";

export interface Param {
  readonly name: string;
  readonly description: string;
  readonly defaultValue: number;
  readonly min: number;
  readonly max: number;
  readonly isWhole: boolean;
  /** It counts tours or ants, so a service may bound it further. */
  readonly isPopulation?: true;
}

/** Looks up a checked value by its name: a param, or one of the numbers in the algorithm's name. */
export type Values = (name: string) => number;

export interface Algorithm {
  /** The name, with a word for each number in it, such as "PACO(population,ants)". */
  readonly pattern: string;
  readonly description: string;
  /** The numbers in the name, in order. */
  readonly sizes?: readonly Param[];
  readonly params?: readonly Param[];
  readonly needsSymmetry?: boolean;
  /** It takes time windows and precedences. */
  readonly keepsOrderRules?: boolean;
  /** What is wrong with these values together, if anything. */
  objection?(value: Values): string | undefined;
  /** The memory of its population, so that one too large for a worker can be refused. */
  bytesPerStop?(value: Values): number;
  create(value: Values): Solver;
}

export function whole(name: string, defaultValue: number, min: number, max: number, description: string): Param {
  return { name, description, defaultValue, min, max, isWhole: true };
}

export function decimal(...fields: Parameters<typeof whole>): Param {
  return { ...whole(...fields), isWhole: false };
}

export function population(...fields: Parameters<typeof whole>): Param {
  return { ...whole(...fields), isPopulation: true };
}
