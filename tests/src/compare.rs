//! Comparing what programs print.

/// Describes the first line on which two outputs differ, if any does.
pub fn first_difference(expected: &str, actual: &str) -> Option<String> {
    let (mut expected, mut actual) = (expected.split_inclusive('\n'), actual.split_inclusive('\n'));
    let show = |line: Option<&str>| {
        line.map_or("the end of the output".to_owned(), |line| format!("{line:?}"))
    };
    let mut pairs = (1..).map(|number| (number, expected.next(), actual.next()));
    let (number, expected, actual) =
        pairs.find(|(_, expected, actual)| expected != actual || actual.is_none())?;
    (expected != actual).then(|| {
        format!(
            "line {number} differs\n  expected: {}\n    actual: {}",
            show(expected),
            show(actual)
        )
    })
}

/// Turns `_123` and `_G123` into `_`, since each system numbers variables in its own way.
pub fn without_variable_numbers(text: &str) -> String {
    let is_word = |character: char| character.is_alphanumeric() || character == '_';
    let pieces = text.split_inclusive(|character| !is_word(character)).flat_map(|piece| {
        let (word, rest) =
            piece.split_at(piece.find(|character| !is_word(character)).unwrap_or(piece.len()));
        let number = word.strip_prefix("_G").or(word.strip_prefix('_'));
        [if number.is_some_and(|number| number.parse::<u64>().is_ok()) { "_" } else { word }, rest]
    });
    pieces.collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_first_differing_line_is_named() {
        assert_eq!(first_difference("a\nb\n", "a\nb\n"), None);
        assert!(first_difference("a\nb\n", "a\nc\n").unwrap().starts_with("line 2"));
        assert!(first_difference("a\n", "a\nb\n").unwrap().starts_with("line 2"));
        assert!(first_difference("a\n", "a").unwrap().starts_with("line 1"));
    }

    #[test]
    fn only_variables_lose_their_numbers() {
        assert_eq!(without_variable_numbers("f(_G12,poly_10,_x,_7)"), "f(_,poly_10,_x,_)");
    }
}
