import type { Role } from "../../formats/read/table/roles.js";
import { withoutIndices } from "../../formats/write/sheet/reasons.js";
import type { Inspection, Inspection_Column } from "../../gen/types/roundsman/v1/solver.js";
import { Notices } from "../parts/notices.js";
import { type Column, Table } from "../parts/table.js";
import { number } from "../words.js";

/** The roles that the user has given, by heading. */
export type Roles = ReadonlyMap<string, string>;

const ROLE_NAMES: Record<Role | "none" | "service(min)" | "parking(min)", string> = {
  none: "Text only",
  id: "Name",
  lat: "Latitude",
  lon: "Longitude",
  place: "Latitude, longitude",
  lonLat: "Longitude, latitude",
  x: "x",
  y: "y",
  earliest: "Window opens",
  latest: "Window closes",
  window: "Whole window",
  date: "Date",
  service: "Service time",
  "service(min)": "Service time, in minutes",
  parking: "Parking time",
  "parking(min)": "Parking time, in minutes",
  load: "Load delivered",
  pickup: "Load collected",
  priority: "Priority",
  skipCost: "Cost of leaving it out",
  pair: "Pair's label",
  kind: "Pickup or drop-off",
  pickupId: "Its pickup's name",
  dropoffId: "Its drop-off's name",
};
const MAY_REPEAT = ["none", "load", "pickup"];

export const columnsField = (roles: Roles) =>
  [...roles].map(([heading, role]) => `${role}:${heading}`).join() || undefined;

interface Props {
  readonly inspection: Inspection;
  readonly roles: Roles;
  readonly onChange: (roles: Roles) => void;
}

/** How the service reads the file, with a way to correct each column's role. */
export function Reading({ inspection: { columns, refusal, warnings, stopCount }, roles, onChange }: Props) {
  const give = (heading: string, role: string) => {
    const others = [...roles].filter(([, given]) => given !== role || MAY_REPEAT.includes(role));
    onChange(new Map(others).set(heading, role));
  };
  const picker = ({ heading, role: read }: Inspection_Column) => {
    const role = roles.get(heading) ?? (read || "none");
    return (
      <select
        aria-label={`Role of ${heading}`}
        value={role}
        onChange={({ currentTarget }) => give(heading, currentTarget.value)}
      >
        {Object.entries({ ...ROLE_NAMES, ...(role in ROLE_NAMES ? {} : { [role]: role }) }).map(([value, name]) => (
          <option key={value} value={value}>
            {name}
          </option>
        ))}
      </select>
    );
  };
  const shown: Column<Inspection_Column>[] = [
    { heading: "Column", look: "text", cell: ({ heading }) => heading },
    { heading: "For example", look: "text muted wide-only", cell: ({ example }) => example },
    { heading: "Read as", cell: picker },
  ];
  return (
    <section class="card reading">
      <div class="card-head">
        <h2>How it is read</h2>
        {refusal === "" && <span class="muted">{number(stopCount)} stops</span>}
      </div>
      <div class="stack" aria-live="polite">
        <Notices title="This cannot be solved yet" kind="bad" lines={refusal === "" ? [] : [refusal]} />
        <Notices title="Assumed" kind="warn" lines={warnings.map(withoutIndices)} />
      </div>
      {columns.length > 0 && (
        <Table label="Columns" columns={shown} rows={columns} keyOf={(column) => columns.indexOf(column)} />
      )}
    </section>
  );
}
