import { QpError } from '../index.js';

export function badOption(message: string): QpError {
  return new QpError('invalid-option', message);
}

/** ENOENT and the like, for an error from the system. */
export function systemCode(error: unknown): string | undefined {
  return error instanceof Error && 'errno' in error && 'code' in error ? String(error.code) : undefined;
}

/** The limits assume 2 GB, and a machine may have less to give. */
export function memoryFault(error: unknown): unknown {
  if (!(error instanceof RangeError) || !/allocation failed|failed to allocate/i.test(error.message)) return error;
  return new QpError('too-large', 'There is not enough memory for this input');
}

const REASONS = new Map([
  ['ENOENT', 'no such file or folder'],
  ['ENOTDIR', 'part of that path is not a folder'],
  ['EISDIR', 'it is a folder'],
  ['EACCES', 'permission denied'],
  ['EPERM', 'permission denied'],
  ['EROFS', 'the disk is read-only'],
  ['ENOSPC', 'the disk is full'],
  ['ENAMETOOLONG', 'the name is too long'],
  ['EBUSY', 'another program has it open'],
]);

/** Turns an error from the system into one for the user. Any other passes through. */
export function fileFault(action: 'read' | 'write to', name: string, error: unknown): unknown {
  const code = systemCode(error);
  if (code === undefined) return error;
  if (code.startsWith('Z_')) return new QpError('parse-error', `${name}: The gzip data is damaged or cut short`);
  return new QpError('invalid-option', `Cannot ${action} ${name}: ${REASONS.get(code) ?? (error as Error).message}`);
}
