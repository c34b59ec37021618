//! Solves the page's puzzle without a browser, as many times as the argument says.

use prolog_rt::BoxError;

fn puzzle() -> Vec<i64> {
    let squares = include_str!("../puzzle.txt").chars().filter(|it| !it.is_whitespace());
    squares.map(|square| square.to_digit(10).unwrap_or(0).into()).collect()
}

fn main() -> Result<(), BoxError> {
    let times = std::env::args().nth(1).map_or(Ok(1), |times| times.parse())?;
    let mut found = Vec::new();
    for _ in 0..times {
        found = sudoku::solutions(&puzzle())?;
    }
    for row in found.first().ok_or("there is no solution")?.chunks(9) {
        println!("{}", row.iter().map(i64::to_string).collect::<String>());
    }
    Ok(())
}

#[test]
fn the_puzzle_has_one_solution_and_others_have_none_or_several() -> Result<(), BoxError> {
    let found = sudoku::solutions(&puzzle())?;
    assert_eq!(found.len(), 1);
    assert!(puzzle().iter().zip(&found[0]).all(|(clue, digit)| *clue == 0 || clue == digit));
    assert!(found[0].chunks(9).all(|row| (1..=9).all(|digit| row.contains(&digit))));
    assert_eq!(sudoku::solutions(&[0; 81])?.len(), 2);
    assert_eq!(sudoku::solutions(&[1; 81])?.len(), 0);
    Ok(())
}
