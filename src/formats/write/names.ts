export type TourFormat = "csv" | "geojson" | "gpx" | "tsplib" | "svg" | "kml" | "xlsx" | "html";

export interface FormatFacts {
  readonly mediaType: string;
  readonly extension: string;
  readonly needs?: "coordinates" | "lat and lon";
}

export const TOUR_FORMATS: Readonly<Record<TourFormat, FormatFacts>> = {
  csv: { mediaType: "text/csv", extension: "csv" },
  geojson: { mediaType: "application/geo+json", extension: "geojson", needs: "lat and lon" },
  gpx: { mediaType: "application/gpx+xml", extension: "gpx", needs: "lat and lon" },
  tsplib: { mediaType: "text/plain", extension: "tour" },
  svg: { mediaType: "image/svg+xml", extension: "svg", needs: "coordinates" },
  kml: { mediaType: "application/vnd.google-earth.kml+xml", extension: "kml", needs: "lat and lon" },
  xlsx: { mediaType: "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet", extension: "xlsx" },
  html: { mediaType: "text/html", extension: "html" },
};
