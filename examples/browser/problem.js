// Two variables, and three constraints of the form normal · x ≤ offset.

export const H = [
  [2, 1.2],
  [1.2, 3],
];

/** Where the objective is least when nothing constrains it. */
export const centre = [2.4, 1.3];

/** Each normal has length 1, so an offset is a distance. `along` places the handle on its line. */
export const constraints = [
  { name: 'Upper constraint', normal: [0.28, 0.96], offset: 0.3, along: 2.2 },
  { name: 'Right constraint', normal: [0.8, 0.6], offset: 0.3, along: -1.8 },
  { name: 'Left constraint', normal: [-0.6, -0.8], offset: 2, along: 0 },
];

export const problem = {
  H,
  v: H.map(([a, b]) => -(a * centre[0] + b * centre[1])),
  C: constraints.map(({ normal }) => normal),
  cUpper: constraints.map(({ offset }) => offset),
  lower: null,
};
