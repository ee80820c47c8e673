import type { Details } from "../../problem/details.js";
import type { Problem } from "../../problem/problem.js";

/** Every name that a download gives a column or a property of its own, in lower case and with no underscores. */
const OWN_NAMES = new RegExp(
  "^(id|stop|sequence|lat|lon|x|y|costtonext|(arrival|servicestart|departure|finishtime|break(start|end))(clock)?|" +
    "violations|drivingtime|distance|road(lat|lon)|snapmetres|load\\d*|skipped)$",
);

const isOwnName = (heading: string) => OWN_NAMES.test(heading.toLowerCase().replaceAll("_", ""));

/** The user's own columns. A heading that a download may use itself gets a prefix, also where this tour has no such column. */
export function detailColumns({ details }: Problem, clashes = isOwnName, prefix = "input_"): Details["columns"] {
  const taken = new Set(details.columns.map(({ heading }) => heading));
  return details.columns.map((column) => {
    if (!clashes(column.heading)) return column;
    let heading = prefix + column.heading;
    while (taken.has(heading)) heading = prefix + heading;
    taken.add(heading);
    return { ...column, heading };
  });
}

/** Such as "Address: 1 High Street", for formats that have no columns. */
export const detailLines = ({ details }: Problem, stop: number) =>
  details.columns.flatMap(({ heading, cells }) => (cells[stop] ? `${heading}: ${cells[stop]}` : []));
