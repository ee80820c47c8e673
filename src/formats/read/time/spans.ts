/** The seconds in each unit of time. */
const UNITS: readonly [RegExp, number][] = [
  [/^(ms|milliseconds?)$/, 0.001],
  [/^(s|secs?|seconds?|sek|sekunden)$/, 1],
  [/^(m|mins?|minutes?|minuten)$/, 60],
  [/^(h|hrs?|hours?|std|stunden)$/, 3600],
  [/^(d|days?)$/, 86_400],
];
const SPAN = /^(?:PT)?(?:\d{1,15}(?:\.\d{1,15})? ?[a-z]{1,12}\.? ?){1,3}$/i;

export const secondsIn = (unit: string) => UNITS.find(([names]) => names.test(unit))?.[1];

/** The seconds in "8h", "1 h 30 min" or "PT5M", and else undefined. */
export function parseSpan(text: string): number | undefined {
  if (!SPAN.test(text)) return undefined;
  let seconds = 0;
  for (const [, amount, unit] of text.matchAll(/(\d[\d.]*) ?([a-z]+)/gi)) {
    seconds += Number(amount) * (secondsIn(unit!.toLowerCase()) ?? Number.NaN);
  }
  return Number.isNaN(seconds) ? undefined : seconds;
}
