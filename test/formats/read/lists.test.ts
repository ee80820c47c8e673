import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { faultOf, problemIn, refusalOf } from "../../support/in-thread.js";
import { detailsIn, hoursIn, placesIn } from "../../support/tables.js";
import { zipOf } from "../../support/workbooks.js";

const TIMED = "speed=10&startTime=07:00";
const STOPS = {
  ids: ["Depot", "Café & Co"],
  places: [
    [50.1, 8.6],
    [50.2, -8.7],
  ],
};
const stopsIn = (file, query = "") => {
  const problem = problemIn(file, query);
  return { ids: problem.ids, places: placesIn(problem) };
};

const placemark = (name, coordinates, rest = "") =>
  `<Placemark><name>${name}</name>${rest}<Point><coordinates>${coordinates}</coordinates></Point></Placemark>`;
const kmlOf = (...placemarks) =>
  `<?xml version="1.0"?>\n<kml><Document><name>Monday</name>\n${placemarks.join("\n")}</Document></kml>`;
const kml = kmlOf(placemark("Depot", "8.6,50.1,0"), placemark("Café &amp; Co", "\n -8.7, 50.2 "));
const gpxOf = (content) => `<gpx version="1.1">${content}</gpx>`;
const points = (tag) => [
  `<${tag} lat="50.1" lon="8.6"><name>Depot</name></${tag}>`,
  `<${tag} lon="-8.7" lat="50.2"><name><![CDATA[Café & Co]]></name></${tag}>`,
];

test.each([
  ["KML", kml],
  ["KML with prefixes and folders", kml.replace(/<(\/?)Document/g, "<$1Folder").replace(/<(\/?)(?=\w)/g, "<$1kml:")],
  ["KML in UTF-16, after an empty line", Buffer.from(`\ufeff\r\n${kml}`, "utf16le")],
  ["KML in Latin-1", Buffer.from(kml.replace("?>", ' encoding="ISO-8859-1"?>'), "latin1")],
  [
    "KML with a line",
    kml.replace("</Document>", "<Placemark><LineString><coordinates>1,2 3,4</coordinates></LineString></Placemark>$&"),
  ],
  ["KMZ", zipOf({ "images/icon.png": "x", "doc.kml": kml })],
  ["KMZ of another name, gzipped", gzipSync(zipOf({ "Monday.KML": kml, "a.png": "x" }))],
  [
    "GPX waypoints beside a track",
    gpxOf(`${points("wpt").join("")}<trk><trkseg><trkpt lat="1" lon="2"/></trkseg></trk>`),
  ],
  [
    "a GPX round trip, and its waypoints again",
    gpxOf(`${points("wpt")[1]}<rte>${points("rtept").join("")}${points("rtept")[0]}</rte>`),
  ],
  [
    "zipped CSV",
    zipOf({ "stops.csv": "id,lat,lon\nDepot,50.1,8.6\nCafé & Co,50.2,-8.7", "__MACOSX/._stops.csv": "x" }),
  ],
  [
    "a JSON list with numbers in quotes",
    [
      { name: "Depot", latitude: "50.1", longitude: "8.6" },
      { longitude: -8.7, latitude: 50.2, name: "Café & Co" },
    ],
  ],
  [
    "a JSON list with inner objects",
    STOPS.ids.map((title, at) => ({ title, position: { lat: STOPS.places[at][0], lng: STOPS.places[at][1] } })),
  ],
  ["a JSON list with named pairs", STOPS.ids.map((id, at) => ({ id, lngLat: STOPS.places[at].toReversed() }))],
  [
    "a JSON list under a name",
    { type: "route", deliveries: STOPS.ids.map((id, at) => ({ id, location: STOPS.places[at].join(", ") })) },
  ],
  ["JSON rows", STOPS.ids.map((id, at) => [id, ...STOPS.places[at]]), "columns=id,lat,lon"],
])("%s gives the same stops", (_, file, query?) => {
  expect(stopsIn(file, query)).toEqual(STOPS);
});

describe("a stop's other values are read as columns", () => {
  test("in KML", () => {
    const data =
      '<ExtendedData><Data name="Time slot"><displayName>x</displayName><value>08:00-09:00</value></Data><SchemaData><SimpleData name="Phone">555</SimpleData></SchemaData></ExtendedData>';
    const problem = problemIn(
      kmlOf(placemark("A", "8,50", `<description><![CDATA[Ring<br><b>twice &amp; wait</b>]]></description>${data}`)),
      TIMED,
    );
    expect([problem.name, hoursIn(problem), detailsIn(problem)]).toEqual([
      "Monday",
      [[8, 9]],
      { description: ["Ring\ntwice & wait"], Phone: ["555"] },
    ]);
  });

  test("in GPX", () => {
    const problem = problemIn(
      gpxOf(
        '<wpt lat="50" lon="8"><time>2020-01-01T10:00:00Z</time><desc>Ring</desc><extensions><x:due>09:00</x:due></extensions></wpt>',
      ),
      TIMED,
    );
    expect([hoursIn(problem), detailsIn(problem)]).toEqual([[[-Infinity, 9]], { description: ["Ring"] }]);
  });

  test("in a JSON list, whose ids may be numbers", () => {
    const windows = [
      [{ earliest: "08:00", latest: "09:00" }, { from: "14:00" }],
      ["08:00", "09:00"],
      ["08:00-09:00", "10:00-11:00"],
      [["2026-03-14T08:00Z", "2026-03-14T09:00Z"]],
    ];
    const list = windows.map((timeWindows, at) => ({
      id: 100 + at,
      lat: 50,
      lon: 8,
      timeWindows,
      delivery: [1.234, at],
      tags: ["a"],
    }));
    const problem = problemIn(list, TIMED);
    expect(hoursIn(problem)).toEqual([
      [8, 9, 14, Infinity],
      [8, 9],
      [8, 9, 10, 11],
      [8, 9],
    ]);
    expect([problem.ids[1], problem.day.stops[3].delivery, detailsIn(problem).tags[0]]).toEqual([
      "101",
      [1.234, 3],
      '["a"]',
    ]);
  });
});

test.each([
  [kmlOf(placemark("A", "50.1 8.6")), /line 3: a Point has "50.1 8.6", but needs lon,lat/],
  [
    kmlOf("<Placemark><name>A</name><address>1 High St</address></Placemark>"),
    /line 3: the Placemark "A" has no Point/,
  ],
  [
    kmlOf("<NetworkLink><Link><href>other.kml</href></Link></NetworkLink>"),
    /links to other files, which are not fetched/,
  ],
  [kml.replace("&amp;", "&"), /line \d: the XML is broken/],
  [kml.slice(0, -20), /the XML is broken/],
  [gpxOf('<trk><trkseg><trkpt lat="1" lon="2"/></trkseg></trk>'), /only a track/],
  [gpxOf('\n<wpt lat="50,1" lon="8"/>'), /line 2: the lat of a wpt is "50,1"/],
  ['<?xml version="1.0"?><Workbook/>', /save a spreadsheet as xlsx or CSV/],
  [
    [{ id: "A", location: [8.6, 50.1] }],
    /\[0\]: the property "location" .* lat or lon may be first; add columns=place:location/,
  ],
  [[{ lat: 50, lon: 8 }, 7], /\[1\] must be an object/],
  [[{ lat: 50, lon: 8 }, { lat: 50 }], /\[1\]: the property "lon" is empty/],
  ['[{"id": 12345678901234567890, "lat": 50, "lon": 8}]', /too long for a JSON number/],
  [
    [
      [50, 8],
      [51, 9],
    ],
    /send a matrix as .* columns=lat,lon/,
  ],
  [{ depot: { lat: 50, lon: 8 }, stops: [{ lat: 51, lon: 8 }] }, /the request has no field "depot"/],
  [zipOf({ "a.csv": "x", "b.csv": "y" }), /a zip archive of "a.csv", "b.csv"; unzip it/],
  [zipOf({ mimetype: "x", "content.xml": "y" }), /\(.ods\) .* save it as xlsx/],
  [Buffer.from("d0cf11e0a1b11ae1", "hex"), /\(.xls\), or one with a password/],
])("refusal %#", (file, message) => {
  expect(refusalOf(file)).toMatch(message);
});

describe("XML that is made to exhaust a reader is refused within a heap of 32 MiB", () => {
  const laughs = Array.from({ length: 12 }, (_, at) => `<!ENTITY a${at + 1} "${`&a${at};`.repeat(10)}">`).join("");

  test.each([
    ["entities that multiply", `<!DOCTYPE kml [<!ENTITY a0 "ha">${laughs}]><kml>&a12;</kml>`, /declares entities/],
    [
      "an entity that names a file",
      '<!DOCTYPE kml [<!ENTITY a SYSTEM "stops.csv">]><kml>&a;</kml>',
      /declares entities/,
    ],
    ["endless nesting", `<kml>${"<a>".repeat(500_000)}`, /nested more than 200 deep/],
    [
      "endless attributes",
      `<kml ${Array.from({ length: 100_000 }, (_, at) => `a${at}=""`).join(" ")}/>`,
      /more than 200 attributes/,
    ],
    ["endless values", `<kml><Placemark>${"<SimpleData/>".repeat(500_000)}`, /a worker's heap is 32 MiB/],
  ])("%s", (_, file, message) => {
    expect(faultOf(() => problemIn(file, "", { heapBytes: 32 * 2 ** 20 })).message).toMatch(message);
  });
});
