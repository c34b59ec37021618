//! Finding a character by its position in a long text that is not ASCII.
//!
//! The index of a text has a word for each block of its bytes: how many characters start in that
//! block or before it.

/// A text of up to so many bytes has no index.
pub const BLOCK_BYTES: usize = 64;

/// Whether a byte of UTF-8 starts a character.
#[inline(always)]
fn is_first(byte: u8) -> bool {
    byte as i8 >= -0x40
}

/// The words of a text's index.
pub(crate) fn index_of(text: &str) -> impl ExactSizeIterator<Item = u64> {
    let mut count = 0;
    text.as_bytes().chunks(BLOCK_BYTES).map(move |block| {
        count += u64::from(block.iter().fold(0_u8, |sum, &byte| sum + u8::from(is_first(byte))));
        count
    })
}

/// The offset after the first `chars` characters of a text, if it has so many.
pub(crate) fn offset_by_index(text: &str, index: &[u64], chars: usize) -> Option<usize> {
    // In most texts the characters are spread evenly, and the block is where that puts it.
    let guess = (chars as f64 / *index.last()? as f64 * text.len() as f64) as usize / BLOCK_BYTES;
    let is_passed = |&count: &u64| count <= chars as u64;
    let block = match index.get(guess.saturating_sub(1)..=guess) {
        Some([before, at]) if is_passed(before) && !is_passed(at) => guess,
        _ => index.partition_point(is_passed),
    };
    let passed = block.checked_sub(1).map_or(0, |earlier| index[earlier] as usize);
    offset_by_scan(text, (block * BLOCK_BYTES).min(text.len()), chars - passed)
}

/// The offset of the character that has `chars` others start between `start` and it, or the end.
#[inline]
pub fn offset_by_scan(text: &str, mut start: usize, mut chars: usize) -> Option<usize> {
    let bytes = text.as_bytes();
    while let Some(&word) = bytes.get(start..)?.first_chunk() {
        const ONES: u64 = u64::MAX / 0xff;
        let word = u64::from_le_bytes(word);
        // Each byte counts the characters that start in it or before it.
        let counts = ((!word >> 7 | word >> 6) & ONES).wrapping_mul(ONES);
        let Some(fewer) = chars.checked_sub((counts >> 56) as usize) else {
            let beyond = (counts + (0x7f - chars as u64) * ONES) & (0x80 * ONES);
            return Some(start + beyond.trailing_zeros() as usize / 8);
        };
        (start, chars) = (start + 8, fewer);
    }
    for (offset, &byte) in bytes.get(start..)?.iter().enumerate() {
        if is_first(byte) {
            let Some(fewer) = chars.checked_sub(1) else { return Some(start + offset) };
            chars = fewer;
        }
    }
    (chars == 0).then_some(bytes.len())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_position_is_found_wherever_the_blocks_end() {
        for length in (1..300).step_by(7).chain([32, 64, 128, 256]) {
            for alphabet in ["a", "é", "𝄞", "aé€𝄞", "€€€a", &("a".repeat(90) + &"𝄞".repeat(90))]
            {
                let text: String = alphabet.chars().cycle().take(length).collect();
                let index: Vec<u64> = index_of(&text).collect();
                let mut offsets = text.char_indices().map(|it| it.0).chain([text.len()]);
                for chars in 0..length + 10 {
                    let wanted = offsets.next();
                    assert_eq!(offset_by_index(&text, &index, chars), wanted);
                    assert_eq!(offset_by_scan(&text, 0, chars), wanted);
                }
            }
        }
    }
}
