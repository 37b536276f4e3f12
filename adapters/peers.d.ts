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

  /** The sizes, beside the vectors and the arrays of the matrices. */
  export type Data = { m: number; n: number } & Record<string, unknown>;

  export type Point = Record<'x' | 'y' | 's', ArrayLike<number>>;

  /** It has no point when the problem seems infeasible or unbounded, or the run failed. */
  export interface Solution extends Partial<Point> {
    status: string;
    info: Record<'iter' | 'scale' | 'resPri' | 'resDual' | 'gap', number>;
  }

  export interface Scs {
    ScsSettings: new () => Settings;
    setDefaultSettings(settings: Settings): void;
    solve(data: Data, cone: object, settings: Settings, start: Point): Solution;
  }

  export default function load(): Promise<Scs>;
}
