// A constraint's line as a slider, for the mouse, a finger and the keyboard.
import { frameOf, shape } from './scene.js';

const [LEAST, MOST] = [-1, 2.5];
const KEY_STEPS = { ArrowRight: 0.1, ArrowUp: 0.1, ArrowLeft: -0.1, ArrowDown: -0.1, PageUp: 0.5, PageDown: -0.5 };

export function addHandle({ name, normal, offset, along }, onMove) {
  const layer = document.getElementById('handles');
  const handle = shape(
    'g',
    { role: 'slider', tabindex: 0, 'aria-label': name, 'aria-valuemin': LEAST, 'aria-valuemax': MOST },
    shape('path', { class: 'reach', d: 'M0-30V30' }),
    shape('circle', { class: 'knob', cy: along, r: 0.2 }),
    shape('path', { class: 'arrows', d: `M-.03 ${along - 0.065}l-.11.065.11.065zm.06 0l.11.065-.11.065z` }),
  );
  layer.append(handle);

  function place() {
    handle.setAttribute('transform', frameOf(normal, offset));
    handle.setAttribute('aria-valuenow', offset);
  }

  function moveTo(wanted) {
    const next = Math.round(100 * Math.min(MOST, Math.max(LEAST, wanted))) / 100;
    if (next === offset) return;
    offset = next;
    place();
    onMove(offset);
  }

  function offsetOf({ clientX, clientY }) {
    const { x, y } = new DOMPoint(clientX, clientY).matrixTransform(layer.getScreenCTM().inverse());
    return normal[0] * x + normal[1] * y;
  }

  let grip = 0;
  handle.addEventListener('pointerdown', (event) => {
    handle.setPointerCapture(event.pointerId);
    grip = offset - offsetOf(event);
  });
  handle.addEventListener('pointermove', (event) => {
    if (handle.hasPointerCapture(event.pointerId)) moveTo(offsetOf(event) + grip);
  });
  // A finger on a line drags it; anywhere else it scrolls the page.
  handle.addEventListener('touchstart', (event) => event.preventDefault(), { passive: false });
  handle.addEventListener('keydown', (event) => {
    // The line moves the way the arrow points, whichever way it faces.
    const wanted = { Home: LEAST, End: MOST }[event.key] ?? offset + KEY_STEPS[event.key] * Math.sign(normal[0]);
    if (Number.isNaN(wanted)) return;
    event.preventDefault();
    moveTo(wanted);
  });
  place();
}
