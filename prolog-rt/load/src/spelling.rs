//! Guessing which name was meant.

/// Longer names are not compared, since that takes quadratic time.
const LONGEST_NAME: usize = 64;

/// The candidate that a slip of the keyboard would turn into `name`.
pub(super) fn nearest<'a>(
    name: &str,
    candidates: impl Iterator<Item = &'a str>,
) -> Option<&'a str> {
    let letters = |name: &str| name.to_lowercase().chars().collect::<Vec<_>>();
    let wanted = letters(name);
    let allowed = (wanted.len() / 3).min(3);
    let plausible = candidates.filter(|candidate| {
        name.len() <= LONGEST_NAME && candidate.len().abs_diff(name.len()) <= allowed
    });
    let scored = plausible.map(|candidate| (distance(&wanted, &letters(candidate)), candidate));
    scored.filter(|&(distance, _)| distance <= allowed).min().map(|(_, candidate)| candidate)
}

/// How many slips of the keyboard lie between two names, if they are short enough to compare.
pub fn spelling_distance(left: &str, right: &str) -> Option<usize> {
    let [left, right] = [left, right].map(|name| name.chars().collect::<Vec<_>>());
    (left.len().max(right.len()) <= LONGEST_NAME).then(|| distance(&left, &right))
}

/// The number of insertions, deletions, substitutions and swaps of neighbours between two words.
fn distance(left: &[char], right: &[char]) -> usize {
    let mut rows: Vec<Vec<usize>> = vec![(0..=right.len()).collect()];
    for (i, one) in left.iter().enumerate() {
        let mut row = vec![i + 1];
        for (j, other) in right.iter().enumerate() {
            let substituted = rows[i][j] + usize::from(one != other);
            let mut best = substituted.min(rows[i][j + 1] + 1).min(row[j] + 1);
            if i > 0 && j > 0 && *one == right[j - 1] && left[i - 1] == *other {
                best = best.min(rows[i - 1][j - 1] + 1);
            }
            row.push(best);
        }
        rows.push(row);
    }
    rows[left.len()][right.len()]
}

#[cfg(test)]
mod tests {
    use super::nearest;

    #[test]
    fn only_a_close_name_is_suggested() {
        let names = || ["append", "member", "length"].into_iter();
        assert_eq!(nearest("lenght", names()), Some("length"));
        assert_eq!(nearest("apend", names()), Some("append"));
        assert_eq!(nearest("number_of", names()), None);
    }
}
