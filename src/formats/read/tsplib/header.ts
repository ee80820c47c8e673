import { badFile, quote } from "../../../errors.js";
import type { Metric } from "../../../problem/costs.js";
import { suggest } from "../../suggest.js";
import { parseDecimal } from "../../text.js";

/** How many coordinates a node has under each type of edge weight. */
const axesOf = {
  EUC_2D: 2,
  EUC_3D: 3,
  MAN_2D: 2,
  MAN_3D: 3,
  MAX_2D: 2,
  MAX_3D: 3,
  CEIL_2D: 2,
  ATT: 2,
  GEO: 2,
  XRAY1: 3,
  XRAY2: 3,
} satisfies Partial<Record<Metric, number>>;

type TsplibMetric = keyof typeof axesOf;

/** The `KEY: value` lines of a file. A value is checked when it is first needed. */
export class Header {
  private readonly entries = new Map<string, { value: string; line: number }>();

  set(key: string, value: string, line: number): void {
    const earlier = this.entries.get(key);
    if (earlier !== undefined && earlier.value !== value) {
      throw badFile(`line ${line}: ${key} is ${quote(value)}, but line ${earlier.line} says ${quote(earlier.value)}`);
    }
    this.entries.set(key, { value, line });
  }

  get name(): string {
    return this.entries.get("NAME")?.value ?? "";
  }

  get type(): "TSP" | "ATSP" | "SOP" | "TSPTW" {
    return this.entries.has("TYPE") ? this.choice("TYPE", ["TSP", "ATSP", "SOP", "TSPTW"]) : "TSP";
  }

  get dimension(): number {
    const { value, line } = this.required("DIMENSION");
    const dimension = parseDecimal(value);
    if (Number.isInteger(dimension) && dimension > 0) return dimension;
    throw badFile(`line ${line}: DIMENSION must be a whole number above 0, not ${quote(value)}`);
  }

  /** What a file with windows gives for every node but the depot. */
  get serviceTime(): number {
    const { value = "0", line = 0 } = this.entries.get("SERVICE_TIME") ?? {};
    const time = parseDecimal(value);
    if (time >= 0) return time;
    throw badFile(`line ${line}: SERVICE_TIME must be a number from 0 up, not ${quote(value)}`);
  }

  /** Undefined where the weights are EXPLICIT. */
  get geometry(): { metric: TsplibMetric; axes: number } | undefined {
    const key = "EDGE_WEIGHT_TYPE";
    if (this.word(key) === "SPECIAL") {
      const why = "names a function that the file does not hold; send the costs as an EXPLICIT matrix";
      throw badFile(`line ${this.required(key).line}: ${key} SPECIAL ${why}`);
    }
    const metric = this.choice(key, ["EXPLICIT", ...(Object.keys(axesOf) as TsplibMetric[])]);
    return metric === "EXPLICIT" ? undefined : { metric, axes: axesOf[metric] };
  }

  choice<Word extends string>(key: string, words: readonly Word[]): Word {
    const word = this.word(key);
    const known = words.find((candidate) => candidate === word);
    if (known !== undefined) return known;
    throw badFile(`line ${this.required(key).line}: ${key} cannot be ${quote(word)}; ${suggest(word, words)}`);
  }

  /** Some files put a remark after the value. */
  private word(key: string): string {
    return this.required(key).value.split(/\s/, 1)[0]!.toUpperCase();
  }

  private required(key: string) {
    const entry = this.entries.get(key);
    if (entry === undefined) throw badFile(`the file has no ${key} line before its data`);
    return entry;
  }
}
