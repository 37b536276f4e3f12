// Solver loops as practitioners write them. Each function here gives a job:
// - `problem`;
// - `start()`, a fresh solver `{ x, step }`, with `w` if it passes its multipliers;
// - where there are many minimisers, `leastError(x, minimiser)`, a lower bound on the distance from x to all of them;
// - where the solver oscillates, `rests`: how many times in a row it must seem at rest before that is believed.
import { denoise, transport } from './flows.js';
import { kernelSvm, lasso, linearSvm } from './learning.js';
import { contactMatrix, contacts, frame, obstacle } from './mechanics.js';
import { isotonic, labels } from './ordering.js';
import { factorPortfolio, samplePortfolio } from './portfolios.js';

export const LONG = {
  'obstacle-2d': () => obstacle({ side: 300, dimensions: 2 }),
  'obstacle-3d': () => obstacle({ side: 100, dimensions: 3 }),
  'kernel-svm': () => kernelSvm({ n: 1500, features: 10, cost: 10, seed: 1 }),
  'singular-kernel-svm': () => kernelSvm({ n: 1500, features: 4, cost: 10, seed: 2 }),
  'linear-svm': () => linearSvm({ n: 10_000, features: 20, cost: 0.01, seed: 3 }),
  lasso: () => lasso({ samples: 300, features: 2000, share: 0.01, seed: 4 }),
  'factor-portfolio': () => factorPortfolio({ n: 10_000, factors: 20, seed: 5 }),
  'sample-portfolio': () => samplePortfolio({ n: 600, days: 120, seed: 6 }),
  denoise: () => denoise({ side: 200, weight: 0.1, seed: 7 }),
  contacts: () => contacts({ stacks: 100, height: 12, seed: 8 }),
  isotonic: () => isotonic({ n: 100_000, seed: 9 }),
};

/** Among these are a loop that passes multipliers, and matrices as textbooks write them. */
export const SHORT = {
  labels: () => labels({ n: 2000, seed: 11 }),
  'contact-matrix': () => contactMatrix({ stacks: 20, height: 14, seed: 12 }),
  transport: () => transport({ size: 30, seed: 13 }),
  frame: () => frame({ width: 120, height: 40, seed: 14 }),
  'short-svm': () => kernelSvm({ n: 1000, features: 30, cost: 1, seed: 15 }),
  'short-lasso': () => lasso({ samples: 200, features: 800, share: 0.05, seed: 16 }),
};
