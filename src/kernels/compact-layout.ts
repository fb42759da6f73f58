// The layout of a compact factor. TypeScript and AssemblyScript both read this file.
//
// With C = L |D|^½, a panel holds the inverse of the diagonal block of L, and then the rows of C below it. Both are cut
// into strips of rows. A strip is its columns and then a scale, so that a substitution reads memory in one stream.
// A strip of the triangle ends with its last column that is not zero.

export const STRIP_ROWS = 16;
export const STRIP_SCALE_BYTES = 16;

// A piece is some strips of one panel below the diagonal. These are the places of the integers that describe it.
/** The address of the panel's triangle, or 0 if an earlier piece of the panel has it. */
export const TRIANGLE = 0;
export const STRIPS = 1;
export const WIDTH = 2;
export const FIRST_COLUMN = 3;
/** The address of the list of the piece's rows, and their number. */
export const ROWS = 4;
export const ROW_COUNT = 5;
/** The number of leading rows that belong to the same item of work. */
export const OWN_ROW_COUNT = 6;
/** The address of one float for each row, up to a whole number of strips. */
export const ROW_VALUES = 7;
export const PIECE_SIZE = 8;
