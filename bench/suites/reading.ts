import writeWorkbook from "write-excel-file/node";
import { median } from "../../src/study/analysis/statistics.js";
import { type CommonFlags, runBench, solvingCommand } from "../command.js";
import { markdownRow, markdownTable } from "../table.js";

const HEADINGS = ["id", "lat", "lon", "Deliver by", "Address"];

function rowsOf(count: number): (string | number)[][] {
  const share = (stop: number, step: number) => ((stop * step) % 99_991) / 99_991;
  return Array.from({ length: count }, (_, stop) => [
    `S${stop}`,
    Number((50 + share(stop, 7919)).toFixed(5)),
    Number((8 + share(stop, 104_729)).toFixed(5)),
    `2026-03-${14 + (stop % 3)} ${10 + (stop % 8)}:30`,
    `${stop} High Street`,
  ]);
}

const FORMATS: Record<string, (count: number) => string | Promise<Buffer>> = {
  CSV: (count) => [HEADINGS, ...rowsOf(count)].join("\n"),
  xlsx: (count) => writeWorkbook([HEADINGS, ...rowsOf(count)]).toBuffer(),
  "JSON list": (count) =>
    JSON.stringify(rowsOf(count).map((cells) => Object.fromEntries(HEADINGS.map((name, at) => [name, cells[at]])))),
  KML: (count) => {
    const placemarks = rowsOf(count).map(([id, lat, lon, due, address]) => {
      const data = `<ExtendedData><Data name="Deliver by"><value>${due}</value></Data></ExtendedData>`;
      const point = `<Point><coordinates>${lon},${lat}</coordinates></Point>`;
      return `<Placemark><name>${id}</name><address>${address}</address>${data}${point}</Placemark>`;
    });
    return `<kml>${placemarks.join("\n")}</kml>`;
  },
  GPX: (count) => {
    const points = rowsOf(count).map(
      ([id, lat, lon, , address]) => `<wpt lat="${lat}" lon="${lon}"><name>${id}</name><desc>${address}</desc></wpt>`,
    );
    return `<gpx>${points.join("\n")}</gpx>`;
  },
  "Rows of legs": (count) =>
    ["from,to,cost", ...legsOf(count).map(({ from, to, time }) => `S${from},S${to},${time}`)].join("\n"),
  "Google's matrix": (count) =>
    JSON.stringify(
      legsOf(count).map(({ from, to, time }) => ({ originIndex: from, destinationIndex: to, duration: `${time}s` })),
    ),
};

function legsOf(count: number) {
  const size = Math.round(Math.sqrt(count));
  return Array.from({ length: size * size }, (_, at) => ({
    from: Math.floor(at / size),
    to: at % size,
    time: at % 977,
  }));
}

const command = solvingCommand("reading", "Times each reader on a file, and on one with ten times the rows.").option(
  "--rows <count>",
  "the smaller file's rows",
  Number,
  10_000,
);

await runBench(command, async (client) => {
  const { rows, seeds } = command.opts<CommonFlags & { rows: number }>();
  console.log(markdownTable(["Format", `${rows} rows, ms`, `${10 * rows} rows, ms`, "Ratio"], []));
  for (const [name, write] of Object.entries(FORMATS)) {
    const files = [await write(rows), await write(10 * rows)];
    const times: [number[], number[]] = [[], []];
    // The first turn only warms the reader up.
    for (let turn = 0; turn <= seeds; turn++) {
      for (const [size, file] of files.entries()) times[size]!.push(await client.readingMs(file));
    }
    const [small, large] = times.map((all) => median(all.slice(1)));
    console.log(markdownRow([name, Math.round(small!), Math.round(large!), (large! / small!).toFixed(1)]));
  }
});
