// Where factors, matrices and work in progress live. A large block has a machine of its own. Small ones are cut one
// after another from the shared machine, and all leave it when it is full. Either way a block is ordinary garbage.
import { zeros } from '../allocate.js';
import { createMachine, doublesAt, type Machine } from './machine.js';
import { LEAST_RESIDENT, MOST_RESIDENT } from './sizes.js';

/** Each machine begins with scratch space, which is good until any other kernel is used. No array is at address 0. */
export const SCRATCH = 64;
/** Every machine has this much of it. */
export const LEAST_SCRATCH = 2 ** 21;

export const SHARED_SCRATCH = 2 ** 22;
const SHARED_BLOCKS = 2 ** 23;
const FIRST_BLOCK = SCRATCH + SHARED_SCRATCH;
/** The shared machine ends with the room of workspace.ts. */
export const WORKSPACE = FIRST_BLOCK + SHARED_BLOCKS;
export const WORKSPACE_BYTES = 2 ** 23;

export interface Block {
  readonly machine: Machine;
  readonly bytes: number;
  /** Its address, or 0 while it is out of the machine. */
  at: number;
  /** Whether it is copied out when it leaves. Otherwise its owner fills it again. */
  readonly isSaved: boolean;
  saved?: Float64Array;
  isReleased: boolean;
}

let shared: Machine | undefined;
let inShared: Block[] = [];
let free = FIRST_BLOCK;

export const sharedMachine = (): Machine => (shared ??= createMachine(WORKSPACE + WORKSPACE_BYTES + SCRATCH));

export const inLines = (bytes: number): number => 64 * Math.ceil(bytes / 64);

/** A machine that belongs to one block, and the bytes of its scratch space. */
interface Home {
  readonly machine: Machine;
  readonly scratch: number;
}

const homes = new WeakMap<ArrayBufferLike, Home>();

/** Touching a page for the first time costs more than filling it, so a machine that is done with serves again. */
let spare: Machine | undefined;
const MOST_SPARE = 2 ** 27;

/** It is kept until the caller's code has returned. */
function keepSpare(machine: Machine): Machine {
  if (machine.buffer.byteLength > MOST_SPARE) return machine;
  if (!spare) queueMicrotask(() => (spare = undefined));
  return (spare = machine);
}

/** Its memory holds anything. A spare one that is far too large would keep its pages for nothing. */
function usedMachine(bytes: number): Machine {
  const machine = spare;
  const room = machine?.buffer.byteLength ?? 0;
  if (!machine || room < bytes || room > 8 * bytes)
    return createMachine(bytes > MOST_SPARE ? bytes : 2 ** Math.ceil(Math.log2(bytes)));
  spare = undefined;
  return machine;
}

function asHome(machine: Machine, scratch: number): Machine {
  homes.set(machine.buffer, { machine, scratch });
  return machine;
}

/** Present if the vector is part of such a block. Kernels can then work on it where it lies. */
export const homeOf = ({ buffer }: ArrayBufferView): Home | undefined => homes.get(buffer);

/** Zeros that, if they are many, live in a machine of their own with so many bytes of scratch space. */
export function residentZeros(length: number, scratch = 0): Float64Array {
  if (length < LEAST_RESIDENT || length + scratch / 8 > MOST_RESIDENT) return zeros(length);
  const room = inLines(Math.max(scratch, LEAST_SCRATCH));
  return doublesAt(asHome(createMachine(2 * SCRATCH + room + 8 * length), room), SCRATCH + room, length);
}

/** A machine with so many bytes of scratch space, where the shared one has too few. */
export const withScratch = (bytes: number): Machine => keepSpare(usedMachine(bytes + 2 * SCRATCH));

/** `scratch` is the most bytes of scratch space that its work needs. */
export function createBlock(size: number, scratch: number, isSaved: boolean): Block {
  const bytes = inLines(size);
  const isSmall = bytes <= SHARED_BLOCKS / 2 && scratch <= SHARED_SCRATCH;
  const room = inLines(Math.max(scratch, LEAST_SCRATCH));
  const machine = isSmall ? sharedMachine() : asHome(usedMachine(2 * SCRATCH + room + bytes), room);
  return { machine, bytes, at: 0, isSaved, saved: undefined, isReleased: false };
}

/** Gives the block an address, good until another block is entered. False if what it holds is then arbitrary. */
export function enter(block: Block): boolean {
  if (block.at > 0) return true;
  const { machine, bytes, saved } = block;
  // Its machine may be another's by now.
  if (block.isReleased) throw new Error('A block was used after its release');
  if (machine !== shared) {
    block.at = SCRATCH + homes.get(machine.buffer)!.scratch;
    return false;
  }
  if (free + bytes > WORKSPACE) clearShared();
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

/** For a block that will not be entered again. The next takes its machine, or its place if it was the last to come. */
export function release(block: Block): void {
  if (block.isReleased) return;
  if (block.machine !== shared) keepSpare(block.machine);
  else if (block.at > 0) {
    inShared.splice(inShared.lastIndexOf(block), 1);
    if (block.at + block.bytes === free) free = block.at;
  }
  [block.at, block.saved, block.isReleased] = [0, undefined, true];
}
