/**
 * What headings mean. Each pattern is matched after lower-casing, and removing accents, spaces, punctuation and any
 * unit of time.
 */

import { secondsIn } from "../time/spans.js";
import { isAboutTime, isAboutVisit, type Meaning, type Role } from "./roles.js";

type Patterns = readonly (readonly [Role, RegExp])[];

const compiled = (patterns: readonly [Role, string][]): Patterns =>
  patterns.map(([role, pattern]) => [role, new RegExp(`^(${pattern})$`)]);

const OWNER = "(stop|customer|client|cust|location|site|point|node|order|job|delivery|place)?";
const WINDOW = "(time|tw|(time|delivery|service)?window)?";
const DEGREES = "(deg|degrees|dd|wgs84)?";
const LAT = `(lat|latitude|latitud|breite|breitengrad)${DEGREES}`;
const LON = `(lon|lng|long|longitude|longitud|lange|langengrad)${DEGREES}`;

/**
 * Headings that always have their role. If several columns could be the id, the earliest pattern wins. Adding to these
 * would refuse files that are read today, so new headings go into GUESSES.
 */
const STANDARD = compiled([
  ["id", `${OWNER}id`],
  ["id", `${OWNER}name|label|title`],
  ["id", `stop|customer|client|location|site|place|city|node|ref|reference|${OWNER}(no|nr|number|code)`],
  ["lat", `(${OWNER}|gps|geo)${LAT}`],
  ["lon", `(${OWNER}|gps|geo)${LON}`],
  ["x", "(coord|pos|point)?x(coord|coordinate|pos)?|easting"],
  ["y", "(coord|pos|point)?y(coord|coordinate|pos)?|northing"],
  ["service", "(service|dwell|unload|unloading)(time|duration)?|(stop|visit)(time|duration)|duration|servicezeit"],
  [
    "earliest",
    `${WINDOW}(start|begin|from|open|opens|opening|earliest|early|ready|notbefore|von)(time|at|arrival|start)?`,
  ],
  [
    "latest",
    `${WINDOW}(end|to|until|close|closes|closing|latest|late|due|deadline|notafter|bis)(time|at|arrival|start|date)?`,
  ],
  ["window", "tw|(time|delivery|service)?windows?|(opening|business)?hours|zeitfenster"],
]);

const HOLDER = `(${OWNER}|drop|dropoff|dest|destination|to|address|recipient|receiver|consignee|store|shop|geocoded?)`;
const POINT = "(gps|geo|geocode|coords?|coordinates?|koordinaten|position|pos|loc|location|geolocation|geometry)";
const WHOSE = "(stop|customer|client|order|job|site|store|requested|required|promised|preferred|allowed|soft|hard)?";
const VISIT =
  "(deliver|delivery|drop|dropoff|visit|arrive|arrival|appointment|appt|open|opening|available|availability|access|" +
  "receiving|service|liefer|lieferung|anlieferung|offnungs|livraison|entrega)?";
const SLOT = "(times?|tw|(time)?(window|slot|frame|range)s?|hours|zeit(en)?|(zeit)?fenster|creneau|horario|ventana)";
const OPENS =
  "(starts?|begins?|from|opens?|earliest|after|not(before|earlierthan)|noearlierthan|von|ab|beginn|" +
  "fruhestens|debut|desde|inicio)";
const CLOSES =
  "(ends?|to|until|till|by|before|closes?|latest|due|deadline|not(after|laterthan)|nolaterthan|" +
  "bis|ende|spa?e?testens|fin|hasta)";
const edge = (word: string) =>
  `${WHOSE}(${VISIT}${SLOT}?${word}(time|at|by|date|datetime|hour|um|utc|local)?|${word}${VISIT}${SLOT}?)`;
const AMOUNT =
  "(load|demand|weight|gewicht|poids|peso|volume|volumen|cube|amount|quantity|qty|menge|anzahl|units|pieces|" +
  "pallets?|paletten|parcels|pakete|packages|boxes|crates|cartons|cases|kg|kgs|lbs?|m3|cbm)" +
  "(kgs?|lbs?|t|tonnes|m3|cbm|l|litres|liters|count|units)?\\d?";
const OF_STOP = "(order|delivery|dropoff|total|gross|needed|parcel|package|shipment|numberof|noof|num)?";

/** Headings as people write them. Each yields to a standard one, and its column is used only if it can be read. */
const GUESSES = compiled([
  ["lat", `${HOLDER}${POINT}?${LAT}`],
  ["lon", `${HOLDER}${POINT}?${LON}`],
  ["lonLat", `${HOLDER}${POINT}?${LON}${LAT}`],
  ["place", `${HOLDER}(${POINT}{0,2}${LAT}${LON}|${POINT}{1,2}|wkt|geom|(arrival)?waypoint)`],
  ["skipCost", "skipcost"],
  ["priority", `${OWNER}(priority|prio|prioritat)`],
  ["pickup", `(pickup|collect|collection|returns?)${AMOUNT}|pickups?\\d?|collect|${AMOUNT}(pickup|tocollect)`],
  // A bare "amount" is more often money.
  ["load", `(?!(order|total|gross)?amount$)${OF_STOP}${AMOUNT}|(deliver|delivery)\\d?`],
  ["pickupId", "(pickup|collection)(id|stop|stopid|ref|no|index)|pickedupat"],
  ["dropoffId", "(dropoff|drop)(id|stop|stopid|ref|no|index)|deliveryindex"],
  ["pair", "(pair|pairing|shipment|link)(id|no|nr|number|ref)?"],
  ["kind", "(stop|task|job|order|visit|service)?(type|kind|action|activity)|pickup(or)?(dropoff|delivery)"],
  ["parking", "(parking|park|setup)(time|duration)?|parkzeit|rustzeit"],
  [
    "service",
    "(delivery|drop|dropoff|handling|loading|onsite|job|work|task|stay|appointment)duration|" +
      "(handling|loading|onsite|work|stay|stopping)time|time(at|on|per)(stop|site|customer|location|door)|" +
      "(service|stopp|aufenthalts|entlade)?dauer|(stand|entlade)zeit",
  ],
  ["earliest", edge(OPENS)],
  ["latest", edge(CLOSES)],
  ["window", `${WHOSE}${VISIT}${SLOT}(range)?`],
]);

const OF_PICKUP = /^(pickup|collection|collect|origin|sender|abhol(ung)?|from(?=l))(?=.)/;
const LONGEST_HEADING = 80;

export interface KnownHeading extends Meaning {
  /** The place of its pattern in the list. */
  readonly rank: number;
}

/** A heading's letters and digits, and apart from them what stands in brackets at its end. */
export function spell(heading: string): { letters: string; unit: string | undefined } {
  const spelt = heading
    .slice(0, 2 * LONGEST_HEADING)
    .normalize("NFKD")
    .replace(/\p{M}/gu, "")
    .toLowerCase();
  const [, name = spelt, inBrackets] = /^(.*?)[([](?:in )?(.*?)\.?[)\]]\W*$/.exec(spelt) ?? [];
  return { letters: name.replace(/[^\p{L}\p{N}]/gu, ""), unit: inBrackets?.trim() };
}

export function standardMeaning(heading: string): KnownHeading | undefined {
  return heading.length > LONGEST_HEADING ? undefined : match(STANDARD, spell(heading));
}

export function guessedMeaning(heading: string): Meaning | undefined {
  if (heading.length > LONGEST_HEADING) return undefined;
  // "Load #" is a reference, though "# of parcels" is a load.
  const { letters, unit } = spell(heading.replace(/(?<=\w) ?#$/, " no").replace(/^# ?(of )?/, ""));
  const own = match(GUESSES, { letters, unit });
  if (own !== undefined || !OF_PICKUP.test(letters)) return own;
  const rest = { letters: letters.replace(OF_PICKUP, ""), unit };
  const ofPickup = [match(STANDARD, rest), match(GUESSES, rest)].find((known) => known && isAboutVisit(known.role));
  return ofPickup && { ...ofPickup, ofPickup: true };
}

function match(patterns: Patterns, { letters, unit: inBrackets }: ReturnType<typeof spell>): KnownHeading | undefined {
  const known = (rank: number, window: number, unit: string | undefined) => ({
    rank,
    role: patterns[rank]![0],
    window,
    unit,
    ofPickup: false,
  });
  const rank = patterns.findIndex(([, pattern]) => pattern.test(letters));
  if (rank !== -1) return known(rank, 1, inBrackets);

  // A time's heading may also hold its unit, and the number of its window: "tw2_start_min".
  const unnumbered = letters.replace(/\d{1,2}/, "");
  for (let end = unnumbered.length; end > 1; end--) {
    const unit = unnumbered.slice(end).replace(/^in/, "");
    if (end < unnumbered.length && secondsIn(unit) === undefined) continue;
    const rank = patterns.findIndex(([role, pattern]) => isAboutTime(role) && pattern.test(unnumbered.slice(0, end)));
    if (rank !== -1) return known(rank, Number(/\d{1,2}/.exec(letters)?.[0] ?? 1), unit || inBrackets);
  }
  return undefined;
}
