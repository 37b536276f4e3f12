// Versions 1 and 2 kept the bounds for a nearby problem in the fields that are now about the problem as given.
import type { Guarantee } from '../criterion/types.js';
import { isRecord } from '../problem/read-values.js';
import type { ParsedTrace, TraceRow, TraceSource } from './types.js';
import { VERSION } from './version.js';

export const MOVES = ['perturbation', 'vPerturbation', 'hPerturbation'] as const;

type Moves = Record<(typeof MOVES)[number], number>;

/** A row of any version. */
export interface StoredRow extends Omit<TraceRow, 'guarantee' | 'hindsightGuarantee'>, Partial<Moves> {
  guarantee: Guarantee | 'nearby';
  hindsightGuarantee?: Guarantee | 'nearby';
}

/** What has been read of a file so far. */
export interface StoredTrace extends Omit<ParsedTrace, 'trace'> {
  rows: StoredRow[];
  /** The oldest version that the file states anywhere. */
  version?: number;
}

const MESSAGE =
  'The target is met only for a nearby problem, whose data differ in their last digits. ' +
  'The minimiser of the problem as given may be far from x.';

/** Whether a row, a result or its `best` gives a nearby problem's bound as its own. */
function isMoved(claim: Partial<Record<keyof StoredRow, unknown>>): boolean {
  return claim.guarantee === 'nearby' || (claim.perturbation ?? claim.vPerturbation ?? claim.hPerturbation) != null;
}

/** Whether a row holds what only versions 1 and 2 could. */
export function isOldRow(row: StoredRow): boolean {
  return isMoved(row) || row.hindsightGuarantee === 'nearby';
}

/** The rows of a file. One that states no version is taken for old unless it shows otherwise, which is the safe side. */
export function migrateRows(rows: StoredRow[], version: number | undefined): TraceRow[] {
  const isCurrent = version === undefined ? rows.some((row) => row.nearby) : version === VERSION;
  return isCurrent && !rows.some(isOldRow) ? (rows as TraceRow[]) : rows.map(migrateRow);
}

/** A result or its rows may have been stored as JSON, and come back without passing through `parseTrace`. */
export function migrateSource(source: TraceSource & { best?: unknown }): TraceSource {
  const { header, trace, status, best } = source;
  const isResultMoved = isMoved(source);
  const isOld = isResultMoved || (isRecord(best) && isMoved(best)) || (header && header.version < VERSION);
  if (!isOld && !trace.some(isOldRow)) return source;
  const rows = trace.map(migrateRow);
  const isNearby = status === 'converged' && (isResultMoved || rows.at(-1)?.status === 'nearby');
  return { ...source, trace: rows, status: isNearby ? 'nearby' : status };
}

function migrateRow(old: StoredRow): TraceRow {
  const [isLiveMoved, isHindsightMoved] = [isMoved(old), mayHindsightBeMoved(old)];
  // Whichever problem the check spoke of, a bound that is above the tightened one holds for that one's problem.
  const isFirstMoved = old.liveBound !== undefined && (isLiveMoved || old.liveBound < old.bound);
  if (!isOldRow(old) && (old.nearby || !(isHindsightMoved || isFirstMoved))) return old as TraceRow;

  const row = { ...old };
  const nearby: TraceRow['nearby'] = { bound: Infinity, lowerBound: 0, ...movesOf(old) };
  if (isLiveMoved) {
    [nearby.bound, nearby.lowerBound] = [old.bound, old.lowerBound];
    [row.bound, row.lowerBound, row.done] = [Infinity, 0, false];
    if (old.guarantee !== 'assumed') row.guarantee = 'none';
    if (old.status === 'converged') [row.status, row.message] = ['nearby', old.message || MESSAGE];
    for (const key of MOVES) delete row[key];
  }
  if (isFirstMoved) {
    nearby.liveBound = old.liveBound;
    delete row.liveBound;
  }
  if (isHindsightMoved) {
    [nearby.hindsightBound, nearby.hindsightLowerBound] = [old.hindsightBound, old.hindsightLowerBound ?? 0];
    nearby.hindsightMovesUnknown = true;
    if (old.hindsightGuarantee === 'assumed') row.guarantee = 'assumed';
    for (const key of ['hindsightBound', 'hindsightLowerBound', 'hindsightGuarantee'] as const) delete row[key];
  }
  return { ...row, nearby } as TraceRow;
}

/** "assumed" did not say which problem. It is safe only where the row's own bounds for the given one imply it. */
function mayHindsightBeMoved(old: StoredRow): boolean {
  const { hindsightBound, hindsightLowerBound = 0, hindsightGuarantee } = old;
  if (hindsightBound === undefined || hindsightGuarantee === 'proved') return false;
  return isOldRow(old) || hindsightBound < old.bound || hindsightLowerBound > old.lowerBound;
}

/** Beside a move that was recorded, those of 0 were left out. Of any other move nothing is known. */
function movesOf(old: StoredRow): Moves {
  const absent = MOVES.some((key) => old[key]) ? 0 : Infinity;
  const { perturbation = Infinity, vPerturbation = absent, hPerturbation = absent } = old;
  return { perturbation, vPerturbation, hPerturbation };
}
