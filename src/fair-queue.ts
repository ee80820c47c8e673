/** A queue in which owners take turns. Each owner's items keep their order. */
export class FairQueue<Item> {
  size = 0;
  /** In the order of their turns. No line is empty. */
  private readonly lines = new Map<string, Set<Item>>();

  add(owner: string, item: Item): void {
    const line = this.lines.get(owner) ?? new Set();
    this.size += line.has(item) ? 0 : 1;
    this.lines.set(owner, line.add(item));
  }

  delete(owner: string, item: Item): void {
    const line = this.lines.get(owner);
    if (!line?.delete(item)) return;
    this.size--;
    if (line.size === 0) this.lines.delete(owner);
  }

  /** Removes and returns the next item. Its owner goes to the back. */
  take(): Item | undefined {
    const [first] = this.lines;
    if (first === undefined) return undefined;
    const [owner, line] = first;
    const [item] = line;
    this.delete(owner, item!);
    if (this.lines.delete(owner)) this.lines.set(owner, line);
    return item;
  }

  /** How many items would be taken before one that `owner` added now. */
  aheadOf(owner: string): number {
    const own = this.lines.get(owner)?.size ?? 0;
    let ahead = 0;
    for (const line of this.lines.values()) ahead += Math.min(line.size, own + 1);
    return ahead;
  }
}
