/**
 * Protobuf for messages that hold a tour, in slices between which the event loop runs. A tour of 200,000 stops would
 * otherwise stall every other call. It relies on a rule of protobuf: the lists of concatenated messages are joined.
 */
import { setImmediate as nextTurn } from "node:timers/promises";
import { BinaryReader, BinaryWriter, WireType } from "@bufbuild/protobuf/wire";
import { joinInTurns, lengthOf } from "../../bytes.js";
import { Tour } from "../../gen/roundsman/v1/solver.js";
import { messageType } from "./descriptors.js";

/** Each of these takes a few milliseconds. */
export const ITEMS_PER_TURN = 2000;
const BYTES_PER_SLICE = 65_536;

type Lists = Record<string, unknown[]>;

const LISTS = messageType("Tour").fields.flatMap(({ fieldKind, localName }) => (fieldKind === "list" ? localName : []));
const EMPTY_LISTS = Object.fromEntries(LISTS.map((name) => [name, []]));
const listsOf = (tour: Tour) => tour as unknown as Lists;

export async function encodeTour(tour: Tour): Promise<Uint8Array> {
  if (tour.order.length <= ITEMS_PER_TURN) return Tour.encode(tour).finish();
  const slices = [Tour.encode({ ...tour, ...EMPTY_LISTS }).finish()];
  for (const name of LISTS) {
    const list = listsOf(tour)[name]!;
    for (let at = 0; at < list.length; at += ITEMS_PER_TURN) {
      slices.push(Tour.encode({ ...Tour.create(), [name]: list.slice(at, at + ITEMS_PER_TURN) }).finish());
      await nextTurn();
    }
  }
  return join(slices);
}

export async function decodeTour(bytes: Uint8Array): Promise<Tour> {
  if (bytes.length <= BYTES_PER_SLICE) return Tour.decode(bytes);
  const lists: Lists = Object.fromEntries(LISTS.map((name) => [name, []]));
  const singles: Uint8Array[] = [];
  const reader = new BinaryReader(bytes);
  const listNumbers = new Set(LISTS.map((name) => messageType("Tour").field[name]!.number));
  while (reader.pos < reader.len) {
    const sliceStart = reader.pos;
    while (reader.pos < Math.min(reader.len, sliceStart + BYTES_PER_SLICE)) {
      const fieldStart = reader.pos;
      const [number, wireType] = reader.tag();
      reader.skip(wireType);
      if (!listNumbers.has(number)) singles.push(bytes.subarray(fieldStart, reader.pos));
    }
    const slice = listsOf(Tour.decode(bytes.subarray(sliceStart, reader.pos)));
    for (const name of LISTS) for (const item of slice[name]!) lists[name]!.push(item);
    await nextTurn();
  }
  return { ...Tour.decode(Buffer.concat(singles)), ...lists };
}

/** Encodes a message of the named type, which may have a field `tour`. `encode` is that type's own encoder. */
export async function encodeWithTour<Message extends { tour?: Tour | undefined }>(
  type: string,
  message: Message,
  encode: (message: Message) => Buffer,
): Promise<Buffer> {
  if (message.tour === undefined || message.tour.order.length <= ITEMS_PER_TURN) return encode(message);
  const tour = await encodeTour(message.tour);
  const head = new BinaryWriter().tag(messageType(type).field.tour!.number, WireType.LengthDelimited);
  return join([encode({ ...message, tour: undefined }), head.uint32(tour.length).finish(), tour]);
}

function join(slices: Uint8Array[]): Promise<Buffer> {
  return joinInTurns(slices, lengthOf(slices));
}
