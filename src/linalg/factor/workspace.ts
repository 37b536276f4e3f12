/** The multiply-adds of dense panels between two pauses: about a millisecond. Slower work is counted at a multiple. */
export const STEP_WORK = 2 ** 22;
