import codec from "@googlemaps/polyline-codec";

export type LatLon = [lat: number, lon: number];

/** OSRM's `polyline6`, and Valhalla's only form. Google's own has five. */
const DECIMALS = 6;

export const encodePolyline = (line: readonly LatLon[], decimals = DECIMALS): string =>
  codec.encode([...line], decimals);
export const decodePolyline = (text: string, decimals = DECIMALS): LatLon[] => codec.decode(text, decimals);
