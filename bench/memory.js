// What a dense H adds to the peak memory of a process that solves with it.
import { solve } from 'qpbound';
import { randomSource, vector, verdict } from './measure.js';

const n = 3000;
const random = randomSource(6);
const points = vector(n, () => vector(12, random));
const kernel = (a, b) => Math.exp(-a.reduce((sum, entry, k) => sum + (entry - b[k]) ** 2, 0) / 4);
const H = points.map((a) => Float64Array.from(points, (b) => kernel(a, b)));
const before = process.memoryUsage().rss;
const { status } = solve({ H, v: vector(n, random), upper: 1 });
if (status !== 'converged') throw new Error(status);
const added = 1024 * process.resourceUsage().maxRSS - before;
verdict(`bytes for each entry of a dense H, n = ${n}`, added / n ** 2, { atMost: 30 }, `${Math.round(added / 1e6)} MB`);
