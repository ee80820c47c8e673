import { Quota } from "../access/quota.js";
import { MIB } from "../bytes.js";
import { badField, quote, ServiceError } from "../errors.js";
import type { Tour } from "../gen/roundsman/v1/solver.js";
import type { RoadQuery } from "../request/road-query.js";
import { BYTES_PER_LEG, type RoadTable } from "../request/road-table.js";
import type { Metrics } from "../telemetry/metrics.js";
import type { TableCache } from "./cache.js";
import { type DirectionsQuery, fetchDirections } from "./directions.js";
import type { Directions } from "./engine.js";
import { roadsNotSetUp } from "./errors.js";
import type { Errand, Profile } from "./profile.js";
import { fetchShape, noShape, type Shape } from "./shape.js";
import { fetchTable } from "./table.js";

const FETCHING_MIB = 1024;

/** The operator's road profiles. Turns places into a table, and a tour into its way along the roads. */
export class Roads {
  /** A small request can ask for a large table. */
  private readonly memory = new Quota({
    limit: FETCHING_MIB * MIB,
    share: (FETCHING_MIB * MIB) / 2,
    reason: "TOO_MANY_ROAD_TABLES",
    describe: (bytes) => `${bytes / MIB} MiB of road tables being fetched`,
  });

  constructor(
    private readonly profiles: readonly Profile[],
    private readonly cache: TableCache,
    private readonly metrics: Metrics,
  ) {}

  get names(): string[] {
    return this.profiles.map(({ name }) => name);
  }

  get hasProfiles(): boolean {
    return this.profiles.length > 0;
  }

  /** The empty name stands for the first. */
  profile(name: string): Profile {
    if (!this.hasProfiles) {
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
  async table(query: RoadQuery, errand: Errand, onProgress: (share: number) => void = () => {}): Promise<RoadTable> {
    const { cache, metrics } = this;
    const profile = this.profile(query.profile);
    // Keys share no tables, since the speed of an answer would tell one which places another has asked for.
    const cacheScope = [profile.name, errand.caller, ...query.avoid].join(" ");
    const report = (share: number) => errand.signal.aborted || onProgress(share);
    const claim = this.memory.claim(errand.caller);
    claim.resize(BYTES_PER_LEG * query.places.length ** 2);
    return profile
      .use(errand, (ask) => fetchTable({ profile, query, ask, cache, cacheScope, metrics, onProgress: report }))
      .finally(claim.release);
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

  directions(query: DirectionsQuery, errand: Errand): Promise<Directions | undefined> {
    const profile = this.profile(query.profile);
    return profile.use(errand, (ask) => fetchDirections(profile, query, ask));
  }

  /** Begins to prepare the maps, so that the first request need not wait. A failure is reported, and told to requests. */
  prepare(): void {
    for (const { engine } of this.profiles) engine.ready?.().catch(() => {});
  }

  async close(): Promise<void> {
    await Promise.all(this.profiles.map(({ engine }) => engine.close?.()));
  }
}
