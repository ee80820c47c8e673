import type { Gate } from "../access/gate.js";
import { shuttingDown } from "../errors.js";
import { encodeTour } from "../formats/proto/tour-in-turns.js";
import type { Payload } from "../formats/read/payload.js";
import { drawsWay } from "../formats/write/formats.js";
import { isOnRoads } from "../formats/write/places.js";
import { toTour } from "../formats/write/tour-message.js";
import type { Evaluation, Job } from "../gen/roundsman/v1/solver.js";
import type { Call } from "../jobs/call.js";
import type { Closing } from "../jobs/closing.js";
import { withWarnings } from "../jobs/job.js";
import type { DirectionsQuery } from "../roads/directions.js";
import type { Directions } from "../roads/engine.js";
import type { Roads } from "../roads/roads.js";
import type { WorkerPool } from "../workers/pool.js";
import { type Evaluated, RoadsNeeded, type TaskName, TaskStopped, type Tasks } from "../workers/protocol.js";
import { checkDownload, type Download, type WantedFile } from "./download.js";

interface Parts {
  readonly pool: WorkerPool;
  readonly roads: Roads;
  readonly gate: Gate;
  readonly closing: Closing;
  checkWait(call: Call): void;
}

/** Work stops on a shutdown or a hang-up. After a hang-up nobody reads the error, so it can name the shutdown. */
export function explainStop(error: unknown): never {
  throw error instanceof TaskStopped ? shuttingDown() : error;
}

const evaluationOf = ({ tour, ids, skipped, warnings }: Evaluated) => ({
  tour: toTour(tour, ids, undefined, skipped),
  warnings,
});

/** The calls that read a request on a worker, but make no search. */
export class Reader {
  constructor(private readonly parts: Parts) {}

  read<Name extends TaskName>(name: Name, input: Tasks[Name]["input"], call: Call): Promise<Tasks[Name]["output"]> {
    return this.admitted(call, (own) => this.run(name, input, own));
  }

  evaluate(payload: Payload, call: Call, asSentWithout?: readonly number[]): Promise<Evaluation> {
    const { roads } = this.parts;
    return this.admitted(call, async (own) => {
      try {
        return evaluationOf(await this.run("evaluate", { payload, asSentWithout, hasRoads: roads.hasProfiles }, own));
      } catch (error) {
        if (!(error instanceof RoadsNeeded)) throw error;
        const roadTable = await roads.table(error.query, own);
        const { tour, warnings } = evaluationOf(
          await this.run("evaluate", { payload: error.payload, asSentWithout, roadTable }, own),
        );
        if (!error.query.geometry || asSentWithout) return { tour, warnings };
        const { polyline, warning } = await roads.shape(error.query, tour, own);
        return { tour: { ...tour, polyline }, warnings: warnings.concat(warning ?? []) };
      }
    });
  }

  /** A drawing of a tour on roads that has no polyline asks the engine for one. Failing that, its lines are straight. */
  download(job: Job, payload: Payload, wanted: WantedFile, call: Call): Promise<Download> {
    const { format } = wanted;
    let tour = checkDownload(job, wanted);
    return this.admitted(call, async (own) => {
      let warning: string | undefined;
      if (drawsWay(format) && isOnRoads(tour) && tour.polyline === "") {
        const query = await this.run(
          "readRoadQuery",
          { payload: { ...payload, bytes: Uint8Array.from(payload.bytes) } },
          own,
        );
        const shape = await this.parts.roads.shape(query, tour, own);
        [tour, warning] = [{ ...tour, polyline: shape.polyline }, shape.warning];
      }
      const file = await this.run("write", { payload, tour: await encodeTour(tour), format }, own);
      return { job: withWarnings(job, [warning]), file };
    });
  }

  /** This and `answerVroom` end a call whose search is over. They are never refused, since that would waste the search. */
  directions(query: DirectionsQuery, call: Call): Promise<Directions | undefined> {
    return this.parts.roads.directions(query, call).catch(explainStop);
  }

  answerVroom(input: Tasks["answerVroom"]["input"], call: Call): Promise<Tasks["answerVroom"]["output"]> {
    return this.run("answerVroom", input, call).catch(explainStop);
  }

  /** `work` gets a call whose signal also aborts at shutdown. */
  private async admitted<Result>(call: Call, work: (own: Call) => Promise<Result>): Promise<Result> {
    const { gate, closing, checkWait } = this.parts;
    const { caller, deadline } = call;
    checkWait(call);
    const claim = gate.readings.claim(caller, 1);
    const { signal, release } = closing.link(call.signal);
    try {
      return await work({ caller, deadline, signal }).catch(explainStop);
    } finally {
      claim.release();
      release();
    }
  }

  private run<Name extends TaskName>(name: Name, input: Tasks[Name]["input"], { caller, signal }: Call) {
    return this.parts.pool.run<Name>(name, input, { lane: "reading", caller, signal });
  }
}
