import { windowsOf } from "../../src/problem/timing.js";

/** A CSV file of stops A, B, C… that lie on a line, with these further columns. Cells are parted by semicolons. */
export const tableOf = (headings, ...rows) =>
  [`id;x;y;${headings}`, ...rows.map((cells, at) => `${String.fromCharCode(65 + at)};${at};0;${cells}`)].join("\n");

/** Each stop's windows in hours, as one flat list. */
export const hoursIn = ({ size, timing }) =>
  Array.from({ length: size }, (_, stop) =>
    windowsOf(timing.windows, stop)
      .flat()
      .map((seconds) => Math.round(seconds / 36) / 100),
  );

export const placesIn = ({ size, places }) =>
  Array.from({ length: size }, (_, stop) =>
    [0, 1].map((axis) => Number(places.coordinates[3 * stop + axis].toFixed(6))),
  );

export const detailsIn = ({ details }) =>
  Object.fromEntries(details.columns.map(({ heading, cells }) => [heading, cells]));
