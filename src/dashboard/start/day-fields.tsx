import type { Inspection } from "../../gen/types/roundsman/v1/solver.js";
import { useSession } from "../session.js";
import { labelOf } from "../words.js";
import { Field, Picker, Tick } from "./fields.js";
import type { Choices } from "./submission.js";
import { TOWN_SPEED } from "./suggestions.js";

interface Props {
  readonly inspection: Inspection | undefined;
  readonly choices: Choices;
  readonly onChange: (changed: Choices) => void;
}

/** The parts of a break such as 30min@11:30-13:30. */
const BREAK = /^(.*)min@(.*?)-(.*)$/;
const NO_BREAK = ["", "11:30", "13:30"];

export function DayFields({ inspection, choices, onChange }: Props) {
  const { stops = [], start = 0 } = inspection ?? {};
  // With an end but no start, the route would begin wherever is best. A start other than the first stop is set already.
  const depot = start === 0 ? { start: choices.start ?? 0 } : {};
  const profiles = useSession().status?.roadProfiles ?? [];
  const field = (
    name: "startTime" | "latestFinishTime" | "capacity" | "serviceTime" | "speed" | "timeFactor",
    label: string,
    example: string,
  ) => (
    <Field
      label={label}
      placeholder={`Such as ${example}`}
      value={choices[name]}
      onChange={(text) => onChange({ [name]: text })}
    />
  );
  const rest = BREAK.exec(choices.break ?? "")?.slice(1) ?? NO_BREAK;
  const restField = (part: number, label: string) => (
    <Field
      label={label}
      value={rest[part]}
      disabled={part > 0 && choices.break === undefined}
      {...(part === 0 ? { type: "number", min: 1, placeholder: "None" } : {})}
      onChange={(text = "") => {
        const [minutes, earliest, latest] = rest.with(part, text);
        onChange({ break: minutes === "" ? undefined : `${minutes}min@${earliest}-${latest}` });
      }}
    />
  );
  const stopOptions = stops.map((_, stop) => (
    <option key={stop} value={stop}>
      {labelOf(stops, stop)}
    </option>
  ));
  const indexIn = (value: string) => (/^\d+$/.test(value) ? Number(value) : undefined);
  return (
    <section class="card">
      <h2>The day</h2>
      <div class="pairs">
        <Picker label="Depot" value={choices.start ?? ""} onChange={(value) => onChange({ start: indexIn(value) })}>
          <option value="">As in the file</option>
          {stopOptions}
        </Picker>
        <Picker
          label="Ends"
          value={choices.end ?? (choices.open ? "open" : "")}
          onChange={(value) =>
            onChange({
              end: indexIn(value),
              open: value === "open" || undefined,
              ...(value === "" ? {} : depot),
            })
          }
        >
          <option value="">At the depot</option>
          <option value="open">Anywhere</option>
          {stopOptions}
        </Picker>
        <Picker
          label="Roads"
          value={choices.roads ?? ""}
          onChange={(roads) =>
            onChange(
              roads === ""
                ? { roads: undefined, timeFactor: undefined, speed: TOWN_SPEED }
                : { roads, speed: undefined },
            )
          }
        >
          <option value="">{profiles.length === 0 ? "None are set up" : "None"}</option>
          {profiles.map((profile) => (
            <option key={profile}>{profile}</option>
          ))}
        </Picker>
        {choices.roads === undefined
          ? field("speed", "Speed in straight lines", TOWN_SPEED)
          : field("timeFactor", "Driving time factor", "1.2")}
        {field("startTime", "Shift starts", "08:00")}
        {field("latestFinishTime", "Shift ends by", "16:30")}
        {field("capacity", "Capacity", "800")}
        {field("serviceTime", "Time at each stop", "5min")}
      </div>
      <div class="pairs three">
        {restField(0, "Break (min)")}
        {restField(1, "Begins from")}
        {restField(2, "Begins by")}
      </div>
      <Picker
        label="Aim for"
        value={choices.objective ?? ""}
        onChange={(value) => onChange({ objective: (value || undefined) as Choices["objective"] })}
      >
        <option value="">The least driving, even with waiting</option>
        <option value="FINISH_TIME">The earliest finish</option>
      </Picker>
      <Tick
        label="Leave out stops that do not fit"
        value={choices.skipIfNeeded}
        onChange={(skipIfNeeded) => onChange({ skipIfNeeded })}
      />
    </section>
  );
}
