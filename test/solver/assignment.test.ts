import { expect, test } from "vitest";
import { Assignment } from "../../src/solver/construct/assignment.js";
import { randomMatrix, range } from "../support/instances.js";
import { edgeNames, toolsFor } from "../support/tools.js";

test.each([
  ["costs", randomMatrix(60), {}],
  ["ties", randomMatrix(60).map((row) => row.map((cost) => cost % 4)), {}],
  ["fixed ends", randomMatrix(60), { start: 2, end: 5 }],
])("the assignment's penalties prove it lightest, and its rings become one tour (%s)", (_, matrix, route) => {
  const { graph, budget } = toolsFor({ instance: { matrix }, route });
  const nodes = range(graph.size);
  const assignment = new Assignment(graph, budget);
  expect(assignment.solve()).toBe(true);
  expect([...assignment.successors].sort((a, b) => a - b)).toEqual(nodes);

  graph.setPenalties(assignment.penalties, budget);
  const tails = nodes.filter((node) => graph.fixed.canLeave(node));
  const heads = nodes.filter((node) => graph.fixed.canEnter(node));
  const open = tails.flatMap((from) => heads.filter((to) => to !== from).map((to) => graph.weight(from, to)));
  const assigned = tails.map((from) => graph.weight(from, assignment.successors[from]));
  expect(new Set(assigned)).toEqual(new Set([Math.min(...open)]));

  const tour = assignment.toTour();
  expect([...tour].sort((a, b) => a - b)).toEqual(nodes);
  const legs = edgeNames(graph, tour);
  expect(nodes.filter((from) => legs.includes(`${from}-${assignment.successors[from]}`)).length).toBeGreaterThan(30);
});

test("the assignment gives up on a table that would take cubic time", () => {
  const matrix = range(400).map((from) => range(400).map((to) => from * to + from));
  const { graph, budget } = toolsFor({ instance: { matrix } });
  expect(new Assignment(graph, budget).solve()).toBe(false);
});
