// Vectors that lie in the shared machine, so that no pass has to copy them. They belong to work that takes many passes over
// each. All such work has its vectors in the same place, and whichever takes a step moves the last one's out of the way.
import { zeros } from '../allocate.js';
import { inLines, sharedMachine, WORKSPACE, WORKSPACE_BYTES } from './blocks.js';
import { doublesAt, type Machine } from './machine.js';

export interface Workspace {
  zeros(this: void, length: number): Float64Array;
  /** The same entries, perhaps in the same place. */
  place<Vector extends Float64Array | Int32Array | Int8Array | Uint8Array>(this: void, vector: Vector): Vector;
}

/** For work that is too short to gain by one. */
export const NO_WORKSPACE: Workspace = { zeros, place: (vector) => vector };

interface Tenant {
  bytes: number;
  /** While it is out of the machine. */
  saved?: Float64Array;
}

let tenant: Tenant | undefined;

/** The vectors are good only within the steps of `work`, so it may not yield them. No step may run other such work. */
export function* inWorkspace<Item>(work: (space: Workspace) => Iterator<Item, void>): Generator<Item, void> {
  const own: Tenant = { bytes: 0, saved: undefined };
  try {
    moveIn(own);
    const steps = work(workspaceOf(own));
    for (let step = steps.next(); !step.done; step = steps.next()) {
      yield step.value;
      if (tenant !== own) moveIn(own);
    }
  } finally {
    if (tenant === own) tenant = undefined;
  }
}

function moveIn(next: Tenant): void {
  const machine = sharedMachine();
  if (tenant) tenant.saved = doublesAt(machine, WORKSPACE, tenant.bytes / 8).slice();
  if (next.saved) machine.doubles.set(next.saved, WORKSPACE / 8);
  [tenant, next.saved] = [next, undefined];
}

/** What does not fit stays outside the machine. */
function workspaceOf(own: Tenant): Workspace {
  const machine = sharedMachine();
  function cut(bytes: number): number | undefined {
    if (own.bytes + bytes > WORKSPACE_BYTES) return undefined;
    const at = WORKSPACE + own.bytes;
    own.bytes += inLines(bytes);
    return at;
  }
  return {
    zeros(length) {
      const at = cut(8 * length);
      return at ? doublesAt(machine, at, length).fill(0) : zeros(length);
    },
    place(vector) {
      const at = cut(vector.byteLength);
      if (!at) return vector;
      const Kind = vector.constructor as new (buffer: ArrayBuffer, at: number, length: number) => typeof vector;
      const copy = new Kind(machine.buffer, at, vector.length);
      copy.set(vector);
      return copy;
    },
  };
}

/** Of the shared machine. The offset rules out nearly every other vector, and is far quicker to read than the buffer. */
export const isInWorkspace = (machine: Machine, vector: ArrayBufferView): boolean =>
  vector.byteOffset >= WORKSPACE && vector.buffer === machine.buffer;
