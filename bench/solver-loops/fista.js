import { vector } from './arrays.js';

/** Accelerated projected gradient with restarts. `multiply(x, y)` sets y = Hx. */
export function fista({ multiply, v, lipschitz, project }) {
  const n = v.length;
  const [x, ahead, trial, next] = [vector(n), vector(n), vector(n), vector(n)];
  let t = 1;
  function step() {
    multiply(ahead, trial);
    for (let i = 0; i < n; i++) trial[i] = ahead[i] - (trial[i] + v[i]) / lipschitz;
    project(trial, next);
    let uphill = 0;
    for (let i = 0; i < n; i++) uphill += (ahead[i] - next[i]) * (next[i] - x[i]);
    const before = uphill > 0 ? 1 : t;
    t = (1 + Math.sqrt(1 + 4 * before * before)) / 2;
    const momentum = (before - 1) / t;
    for (let i = 0; i < n; i++) {
      ahead[i] = next[i] + momentum * (next[i] - x[i]);
      x[i] = next[i];
    }
  }
  return { x, step };
}
