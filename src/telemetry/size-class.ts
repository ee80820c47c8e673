const SIZE_CLASSES = [100, 1000, 10_000, 100_000];

export function sizeClass(stopCount: number): string {
  const bound = SIZE_CLASSES.find((largest) => stopCount <= largest);
  return bound === undefined ? `over_${SIZE_CLASSES.at(-1)}` : `up_to_${bound}`;
}
