// Where factors, matrices and work in progress live. A large block has a machine of its own. Small ones are cut one
// after another from the shared machine, and all leave it when it is full. Either way a block is ordinary garbage.
import { zeros } from '../allocate.js';
import { createMachine, doublesAt, type Machine } from './machine.js';
import { LEAST_RESIDENT, MOST_RESIDENT } from './sizes.js';

/** Each machine begins with scratch space, which is good until any other kernel is used. No array is at address 0. */
export const SCRATCH = 64;
/** Every machine has this much of it. */
export const LEAST_SCRATCH = 2 ** 21;

const SHARED_SCRATCH = 2 ** 22;
const SHARED_BLOCKS = 2 ** 23;
const FIRST_BLOCK = SCRATCH + SHARED_SCRATCH;

export interface Block {
  readonly machine: Machine;
  readonly bytes: number;
  /** Its address, or 0 while it is out of the machine. */
  at: number;
  /** Whether it is copied out when it leaves. Otherwise its owner fills it again. */
  readonly isSaved: boolean;
  saved?: Float64Array;
}

let shared: Machine | undefined;
let inShared: Block[] = [];
let free = FIRST_BLOCK;

export const sharedMachine = (): Machine => (shared ??= createMachine(FIRST_BLOCK + SHARED_BLOCKS + SCRATCH));

export const inLines = (bytes: number): number => 64 * Math.ceil(bytes / 64);

/** A machine that belongs to one block, and the bytes of its scratch space. */
interface Home {
  readonly machine: Machine;
  readonly scratch: number;
}

const homes = new WeakMap<ArrayBufferLike, Home>();

function ownMachine(bytes: number, scratch: number): Machine {
  const machine = createMachine(2 * SCRATCH + scratch + bytes);
  homes.set(machine.buffer, { machine, scratch });
  return machine;
}

/** Present if the vector is part of such a block. Kernels can then work on it where it lies. */
export const homeOf = ({ buffer }: ArrayBufferView): Home | undefined => homes.get(buffer);

/** Zeros that, if they are many, live in a machine of their own with so many bytes of scratch space. */
export function residentZeros(length: number, scratch = 0): Float64Array {
  if (length < LEAST_RESIDENT || length + scratch / 8 > MOST_RESIDENT) return zeros(length);
  const room = inLines(Math.max(scratch, LEAST_SCRATCH));
  return doublesAt(ownMachine(8 * length, room), SCRATCH + room, length);
}

const SPARE_SCRATCH = 2 ** 25;
let spare: Machine | undefined;

/** A machine with so many bytes of scratch space. The spare one serves until the caller's code has returned. */
export function withScratch(bytes: number): Machine {
  if (bytes <= SHARED_SCRATCH) return sharedMachine();
  if (bytes > SPARE_SCRATCH) return createMachine(bytes + 2 * SCRATCH);
  if (!spare) queueMicrotask(() => (spare = undefined));
  return (spare ??= createMachine(SPARE_SCRATCH + 2 * SCRATCH));
}

/** `scratch` is the most bytes of scratch space that its work needs. */
export function createBlock(size: number, scratch: number, isSaved: boolean): Block {
  const bytes = inLines(size);
  const isSmall = bytes <= SHARED_BLOCKS / 2 && scratch <= SHARED_SCRATCH;
  const machine = isSmall ? sharedMachine() : ownMachine(bytes, inLines(Math.max(scratch, LEAST_SCRATCH)));
  return { machine, bytes, at: 0, isSaved, saved: undefined };
}

/** Gives the block an address, good until another block is entered. False if what it holds is then arbitrary. */
export function enter(block: Block): boolean {
  if (block.at > 0) return true;
  const { machine, bytes, saved } = block;
  if (machine !== shared) {
    block.at = machine.buffer.byteLength - SCRATCH - bytes;
    return false;
  }
  if (free + bytes > FIRST_BLOCK + SHARED_BLOCKS) clearShared();
  block.at = free;
  free += bytes;
  inShared.push(block);
  if (saved) machine.doubles.set(saved, block.at / 8);
  block.saved = undefined;
  return !!saved;
}

function clearShared(): void {
  for (const block of inShared) {
    if (block.isSaved) block.saved = doublesAt(block.machine, block.at, block.bytes / 8).slice();
    block.at = 0;
  }
  inShared = [];
  free = FIRST_BLOCK;
}

/** For a block that will not be entered again. If it was the last to come, the next takes its place. */
export function release(block: Block): void {
  const place = inShared.lastIndexOf(block);
  if (place < 0) return;
  inShared.splice(place, 1);
  if (block.at + block.bytes === free) free = block.at;
  block.at = 0;
}
