// What the adapters use of the optional peers that ship no types.

declare module 'quadprog' {
  /** Every array is 1-based. */
  export function solveQP(
    Dmat: number[][],
    dvec: number[],
    Amat: number[][],
    bvec: number[],
    meq: number,
  ): { solution: number[]; Lagrangian: number[]; message: string };
}

declare module 'scs-solver' {
  export type Settings = Record<string, number | boolean> & { delete(): void };

  export interface Solution {
    /** Absent, like y, when the problem is infeasible or the run failed. */
    x?: number[];
    y?: number[];
    status: string;
    info: { iter: number; scale: number };
  }

  export interface Scs {
    ScsSettings: new () => Settings;
    setDefaultSettings(settings: Settings): void;
    solve(data: object, cone: object, settings: Settings, previous: Solution | null): Solution;
  }

  export default function load(): Promise<Scs>;
}
