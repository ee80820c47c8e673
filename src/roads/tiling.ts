import pMap from "p-map";
import { metresBetween } from "../problem/costs.js";
import { cellsOf, NO_WAY, type RoadTable, type Snap, TENTHS } from "../request/road-table.js";
import { type EngineLimits, EngineTrouble, MustSplit, type Session, type SnappedPlace, type Tile } from "./engine.js";
import type { Profile } from "./profile.js";

/** A snap that differs by more than rounding can explain is on another road. */
const SAME_SNAP_METRES = 1;

/** Some rows and columns of a table, as indexes of places. */
export type Block = readonly [rows: readonly number[], columns: readonly number[]];

export const cellCountOf = ([rows, columns]: Block) => rows.length * columns.length;

export function chunksOf<Item>(items: readonly Item[], size: number): Item[][] {
  return Array.from({ length: Math.ceil(items.length / size) }, (_, i) => items.slice(i * size, (i + 1) * size));
}

/** Cuts a block into as few tiles as the limits allow, as square as they can be: an engine's work grows with the sides. */
function tilesOf([rows, columns]: Block, { tileCells, tilePlaces }: EngineLimits): Block[] {
  const side = Math.max(1, Math.floor(Math.min(Math.sqrt(tileCells), tilePlaces / 2)));
  const beside = (length: number) => Math.max(1, Math.min(Math.floor(tileCells / length), tilePlaces - length));
  const width = beside(Math.min(side, rows.length));
  const height = beside(Math.min(width, columns.length));
  return chunksOf(rows, height).flatMap((some) => chunksOf(columns, width).map((others): Block => [some, others]));
}

/** Fills blocks of a table from an engine, a few tiles at once. */
export class Tiler {
  /** Whether the engine put some place elsewhere than its snap says, as after a change of its map. */
  hasMoved = false;

  constructor(
    private readonly profile: Profile,
    private readonly session: Session,
    private readonly places: readonly (SnappedPlace | undefined)[],
    private readonly table: RoadTable,
    private readonly onCells: (count: number) => void,
  ) {}

  async fill(blocks: readonly Block[]): Promise<void> {
    const { limits, terms } = this.profile;
    const tiles = blocks.filter(cellCountOf).flatMap((block) => tilesOf(block, limits));
    await pMap(tiles, (tile) => this.fetch(tile), { concurrency: terms.callsAtOnce });
  }

  private async fetch(block: Block): Promise<void> {
    const { profile } = this;
    const [rows, columns] = block;
    const cells = cellCountOf(block);
    if (cells > profile.limits.tileCells) return this.fetchHalves(block);
    if (cells === 1 && rows[0] === columns[0]) return this.onCells(1);
    const [sources, targets] = block.map((side) => side.map((place) => this.places[place]!));
    try {
      this.write(block, await profile.engine.table(sources!, targets!, this.session));
    } catch (error) {
      if (!(error instanceof MustSplit)) throw error;
      if (error.why === "tooBig") {
        if (cells === 1) throw new EngineTrouble("refuses even a table of one leg as too big", false);
        profile.limits = { ...profile.limits, tileCells: Math.min(profile.limits.tileCells, Math.ceil(cells / 2)) };
      }
      if (cells > 1) await this.fetchHalves(block);
      else this.write(block, { durations: [[null]], distances: [[null]] });
    }
  }

  private async fetchHalves([rows, columns]: Block): Promise<void> {
    const halvesOf = (side: readonly number[]) => chunksOf(side, Math.ceil(side.length / 2));
    if (rows.length >= columns.length) for (const half of halvesOf(rows)) await this.fetch([half, columns]);
    else for (const half of halvesOf(columns)) await this.fetch([rows, half]);
  }

  /** The diagonal stays 0, whatever the engine says, and a slightly negative cell becomes 0. */
  private write(block: Block, tile: Tile): void {
    const [rows, columns] = block;
    const { size, durations, distances } = cellsOf(this.table);
    for (const [row, from] of rows.entries()) {
      const [times, lengths] = [tile.durations[row]!, tile.distances[row]!];
      for (let column = 0; column < columns.length; column++) {
        if (from === columns[column]) continue;
        const at = from * size + columns[column]!;
        const seconds = times[column] ?? undefined;
        durations[at] = seconds === undefined ? NO_WAY : Math.max(0, Math.round(TENTHS * seconds));
        distances[at] = seconds === undefined ? NO_WAY : Math.max(0, Math.round(TENTHS * lengths[column]!));
      }
    }
    const isElsewhere = (place: number, snap: Snap | undefined) => {
      const known = this.places[place]!.snap;
      return (
        snap !== undefined &&
        (snap.lat !== known.lat || snap.lon !== known.lon) &&
        metresBetween(snap, known) > SAME_SNAP_METRES
      );
    };
    this.hasMoved ||= [...rows, ...columns].some((place, index) => isElsewhere(place, tile.snaps?.[index]));
    this.onCells(cellCountOf(block));
  }
}
