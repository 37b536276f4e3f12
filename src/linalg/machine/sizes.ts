// The lengths at which vectors take another way to the kernels.

/** The length of a piece of a pass, and its entries unless one column has more. Both stay in the cache. */
export const PIECE = 2 ** 13;
export const PIECE_ENTRIES = 2 ** 15;

/** A shorter vector is copied in less time than a machine takes to make. The longest has to fit one. */
export const LEAST_RESIDENT = 2 ** 16;
export const MOST_RESIDENT = 2 ** 27;
