/** Longitude, then latitude, as in GeoJSON. */
export type Position = readonly [lon: number, lat: number];

/**
 * Cuts a line wherever its shorter way crosses longitude 180 (RFC 7946, 3.1.9). A map draws each piece straight, so an
 * uncut leg would go round the globe.
 */
export function cutAtAntimeridian(line: readonly Position[]): Position[][] {
  const pieces: Position[][] = [[line[0]!]];
  for (let i = 1; i < line.length; i++) {
    const [[fromLon, fromLat], [toLon, toLat]] = [line[i - 1]!, line[i]!];
    if (Math.abs(toLon - fromLon) > 180) {
      const edge = 180 * Math.sign(fromLon);
      const share = (edge - fromLon) / (toLon + 2 * edge - fromLon) || 0;
      const lat = fromLat + share * (toLat - fromLat);
      if (fromLon !== edge) pieces.at(-1)!.push([edge, lat]);
      pieces.push(toLon === -edge && lat === toLat ? [] : [[-edge, lat]]);
    }
    pieces.at(-1)!.push(line[i]!);
  }
  const lines = pieces.filter(({ length }) => length > 1);
  // Longitudes 180 and -180 are one place, so a line between them has no length.
  return lines.length > 0 || line.length < 2 ? lines : [[line[0]!, line[0]!]];
}
