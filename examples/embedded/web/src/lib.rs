//! A sudoku solver for `index.html`. Its three exports take and give only numbers, so the page
//! needs no generated JavaScript.

use std::cell::RefCell;

use prolog_rt::Error;

mod rules {
    prolog_rt::include_prolog!("rules");
}

thread_local! {
    static SQUARES: RefCell<[i64; 81]> = const { RefCell::new([0; 81]) };
}

/// The first solution of a puzzle, and a second if it has one.
pub fn solutions(clues: &[i64]) -> Result<Vec<Vec<i64>>, Error> {
    rules::solution(clues).take(2).collect()
}

/// Writes a digit, or 0, in one of the 81 squares.
// SAFETY: no other symbol has the name of any of these functions.
#[unsafe(no_mangle)]
pub extern "C" fn sudoku_set(square: usize, digit: u8) {
    SQUARES.with_borrow_mut(|squares| squares.get_mut(square).map(|it| *it = digit.into()));
}

/// The digit in a square, or 0.
#[unsafe(no_mangle)]
pub extern "C" fn sudoku_get(square: usize) -> u8 {
    SQUARES.with_borrow(|squares| squares.get(square).map_or(0, |&digit| digit as u8))
}

/// Fills in the squares. It gives the number of solutions, up to 2, or -1 after an error.
#[unsafe(no_mangle)]
pub extern "C" fn sudoku_solve() -> i32 {
    SQUARES.with_borrow_mut(|squares| {
        let Ok(found) = solutions(squares) else { return -1 };
        if let Some(first) = found.first() {
            squares.copy_from_slice(first);
        }
        found.len() as i32
    })
}
