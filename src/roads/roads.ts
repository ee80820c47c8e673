import { badField, quote, ServiceError } from "../errors.js";
import type { Tour } from "../gen/roundsman/v1/solver.js";
import type { RoadQuery } from "../request/road-query.js";
import type { RoadTable } from "../request/road-table.js";
import type { Metrics } from "../telemetry/metrics.js";
import type { TableCache } from "./cache.js";
import { roadsNotSetUp } from "./errors.js";
import type { Errand, Profile } from "./profile.js";
import { fetchShape, noShape, type Shape } from "./shape.js";
import { fetchTable } from "./table.js";

/** The operator's road profiles. Turns places into a table, and a tour into its way along the roads. */
export class Roads {
  constructor(
    private readonly profiles: readonly Profile[],
    private readonly cache: TableCache,
    private readonly metrics: Metrics,
  ) {}

  get names(): string[] {
    return this.profiles.map(({ name }) => name);
  }

  /** The empty name stands for the first. */
  profile(name: string): Profile {
    if (this.profiles.length === 0) {
      throw roadsNotSetUp(
        "this request needs roads, but no road profile is set up; name an engine or a map in ROUNDSMAN_ROADS",
      );
    }
    const profile = name === "" ? this.profiles[0] : this.profiles.find((known) => known.name === name);
    if (profile !== undefined) return profile;
    throw badField(
      "instance.roads.profile",
      `there is no road profile ${quote(name)}; choose one of ${this.names.join(", ")}`,
    );
  }

  /** Throws TaskStopped if the errand's signal aborts, as does `shape`. */
  table(query: RoadQuery, errand: Errand, onProgress: (share: number) => void = () => {}): Promise<RoadTable> {
    const { cache, metrics } = this;
    const profile = this.profile(query.profile);
    // Keys share no tables, since the speed of an answer would tell one which places another has asked for.
    const cacheScope = [profile.name, errand.caller, ...query.avoid].join(" ");
    const report = (share: number) => errand.signal.aborted || onProgress(share);
    return profile.use(errand, (ask) =>
      fetchTable({ profile, query, ask, cache, cacheScope, metrics, onProgress: report }),
    );
  }

  async shape(query: RoadQuery, tour: Tour, errand: Errand): Promise<Shape> {
    try {
      const profile = this.profile(query.profile);
      return await profile.use(errand, (ask) => fetchShape(profile, query, tour, ask));
    } catch (error) {
      if (error instanceof ServiceError) return noShape(error.message);
      throw error;
    }
  }

  async close(): Promise<void> {
    await Promise.all(this.profiles.map(({ engine }) => engine.close?.()));
  }
}
