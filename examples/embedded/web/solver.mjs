// Wraps the module's exports, for the page and for Node.js.

export const MODULE = new URL("../../../target/wasm32-unknown-unknown/release/sudoku.wasm", import.meta.url);

/** The 81 digits of a puzzle's text, with 0 for an empty square. */
export const digitsOf = (text) => [...text.replace(/\s/g, "")].map((square) => Number(square) || 0);

/** Makes the function that solves a puzzle, from the bytes of the module. */
export async function solverOf(bytes) {
  const { exports } = (await WebAssembly.instantiate(bytes)).instance;
  return (clues) => {
    clues.forEach((digit, square) => exports.sudoku_set(square, digit));
    const count = exports.sudoku_solve();
    if (count < 0) throw new Error("the solver raised an error");
    return { count, digits: clues.map((_, square) => exports.sudoku_get(square)) };
  };
}
