// Predictive control of a chain of masses, with `.with` at each sample: the worst step beside the median.
import { prepare, solve } from 'qpbound';
import { median, ms, randomSource, timeOnce, vector, verdict } from './measure.js';

const [MASSES, HORIZON, SAMPLES, DT] = [3, 15, 400, 0.2];

/** Positions, then speeds, one sample on. The input pushes the first mass. */
function advance(state, input) {
  const at = (i) => (i >= 0 && i < MASSES ? state[i] : 0);
  const speeds = vector(
    MASSES,
    (i) => state[MASSES + i] + DT * (at(i - 1) - 2 * at(i) + at(i + 1) + (i === 0 ? input : 0)),
  );
  return [...speeds.map((speed, i) => state[i] + DT * speed), ...speeds];
}

/** All states over the horizon. */
function predict(state, inputs) {
  return inputs.flatMap((input) => (state = advance(state, input)));
}

const [rest, idle] = [vector(2 * MASSES, () => 0), vector(HORIZON, () => 0)];
const responses = idle.map((_, k) => predict(rest, idle.with(k, 1)));
const F = responses[0].map((_, i) => responses.map((response) => response[i]));
const plant = prepare({ F, H: { diagonal: idle.map(() => 0.1) }, lower: -0.5, upper: 0.5 });

function closeTheLoop() {
  const random = randomSource(7);
  let state = rest;
  return vector(SAMPLES, (sample) => {
    if (sample % 50 === 0) state = state.map((entry) => entry + 2 * random());
    const g = predict(state, idle).map((entry) => -entry);
    let result;
    const time = timeOnce({
      job: () => (result = solve(plant.with({ g }), { epsilon: 1e-8, measure: { variables: [0] } })),
    });
    if (result.status !== 'converged') throw new Error(result.status);
    state = advance(state, result.x[0]);
    return time;
  });
}

for (const [name, times] of Object.entries({ cold: closeTheLoop(), warm: [1, 2, 3].map(closeTheLoop).at(-1) })) {
  const [worst, middle] = [Math.max(...times), median(times)];
  verdict(`the worst step / the median step, ${name}`, worst / middle, {}, `${ms(worst)} beside ${ms(middle)}`);
}
