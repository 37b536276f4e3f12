// Draws in the problem's own coordinates.
import { centre, constraints, H } from './problem.js';

/** Beyond the edge of the picture. */
const FAR = 30;

export function shape(tag, attributes, ...children) {
  const element = document.createElementNS('http://www.w3.org/2000/svg', tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children);
  return element;
}

/** Coordinates in which a constraint reads x ≤ 0. */
export function frameOf([a, b], offset) {
  return `matrix(${[a, b, -b, a, a * offset, b * offset]})`;
}

const fill = (id, shapes) => document.getElementById(id).replaceChildren(...shapes);
const circle = ([cx, cy], r, kind) => shape('circle', { cx, cy, r, class: kind });

/** With H = LL', the level curves of the objective are the images of circles under the inverse of L'. */
export function drawContours() {
  const a = Math.sqrt(H[0][0]);
  const b = H[0][1] / a;
  const c = Math.sqrt(H[1][1] - b * b);
  const transform = `matrix(${[1 / a, 0, -b / (a * c), 1 / c, ...centre]})`;
  const levels = Array.from({ length: 14 }, (_, k) => shape('circle', { r: 0.5 + k, transform }));
  fill('contours', levels);
}

export function drawConstraints(offsets) {
  const forbidden = constraints.map(({ normal }, i) =>
    shape('rect', { y: -FAR, width: FAR, height: 2 * FAR, transform: frameOf(normal, offsets[i]) }),
  );
  fill('forbidden', forbidden);
}

/** The path so far. Each iterate with a bound has a disc about it, and x* lies in every one. */
export function drawSteps(steps, optimum) {
  const last = steps.at(-1);
  const visible = steps.filter((step) => step.bound < Infinity && (step.bound > 0.01 || step === last));
  fill('steps', [
    ...visible.slice(-40).map((step) => circle(step.x, step.bound, step === last ? 'disc' : 'earlier')),
    shape('polyline', { points: steps.map(({ x }) => x).join(' ') }),
    ...steps.slice(0, 60).map(({ x }) => circle(x, 0.025, 'iterate')),
    ...(last ? [circle(last.x, 0.06, 'iterate')] : []),
    ...(optimum?.bound < 0.01 ? [cross(optimum.x)] : []),
  ]);
}

function cross(x) {
  const label = shape('text', { transform: 'scale(0.01 -0.01)', x: -40, y: 32 }, 'x*');
  const mark = shape('path', { d: 'M-.08-.08l.16.16m0-.16l-.16.16' });
  return shape('g', { class: 'optimum', transform: `translate(${x})` }, mark, label);
}
