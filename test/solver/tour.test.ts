import { expect, test } from "vitest";
import { Random } from "../../src/solver/core/random.js";
import { ArrayTour } from "../../src/solver/tour/array-tour.js";
import { TwoLevelTour } from "../../src/solver/tour/two-level-tour.js";
import { range } from "../support/instances.js";

const from = (node, order) => [...order.slice(order.indexOf(node)), ...order.slice(0, order.indexOf(node))];

test.each([ArrayTour, TwoLevelTour].flatMap((Tour) => [9, 50, 301].map((size) => ({ Tour, size }))))(
  "$Tour.name of $size nodes agrees with a plain list through many reversals",
  ({ Tour, size }) => {
    const random = new Random(size);
    const tour = new Tour(Int32Array.from(range(size)));
    let list = range(size);
    for (let step = 0; step < 1500; step++) {
      list = from(random.below(size), list);
      const stretch = list.splice(0, 1 + random.below(size));
      const turnedRound = tour.reverse(stretch[0], stretch.at(-1));
      list.unshift(...stretch.reverse());
      if (turnedRound) list.reverse();

      expect(from(list[0], [...tour.toOrder()]).join()).toBe(list.join());
      const i = random.below(size);
      expect([tour.neighbour(list[i], -1), tour.neighbour(list[i], 1)]).toEqual([list.at(i - 1), list[(i + 1) % size]]);
      expect((tour.position(list[i]) - tour.position(list[0]) + size) % size).toBe(i);
    }
  },
);
