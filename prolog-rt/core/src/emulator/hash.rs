//! The hash tables of switches. Their keys are known, so each gets a function that suits it.

use crate::template::Word;
use crate::term::Cell;

const GOLDEN: u64 = 0x9e37_79b9_7f4a_7c15;

/// The first two spread consecutive atoms and consecutive integers evenly.
const FACTORS: [u64; 6] = [
    GOLDEN >> 5 | 1,
    GOLDEN >> 3 | 1,
    GOLDEN,
    0xbf58_476d_1ce4_e5b9,
    0x94d0_49bb_1331_11eb,
    0x2545_f491_4f6c_dd1d,
];

/// A multiplicative hash function.
#[derive(Clone, Copy)]
pub(super) struct Hash {
    pub factor: u64,
    pub shift: u8,
}

impl Hash {
    /// The function under which fewest keys collide, and the keys in their entries by linear
    /// probing. An empty entry has [`Word::ANY_KEY`]. The last is one, so a search need not wrap.
    pub fn table_of(keys: &[Cell]) -> (Hash, Vec<Cell>) {
        let shift = (2 * keys.len() as u64 - 1).leading_zeros() as u8;
        let mut best = None::<(usize, Hash, Vec<Cell>)>;
        for hash in FACTORS.map(|factor| Hash { factor, shift }) {
            let (probes, table) = hash.fill(keys);
            if best.as_ref().is_none_or(|best| probes < best.0) {
                best = Some((probes, hash, table));
            }
            if probes == 0 {
                break;
            }
        }
        best.map(|(_, hash, table)| (hash, table)).expect("there are factors")
    }

    /// The number of collisions, and the table.
    fn fill(self, keys: &[Cell]) -> (usize, Vec<Cell>) {
        let (mut probes, mut table) = (0, vec![Word::ANY_KEY; (1 << (64 - self.shift)) + 1]);
        for &key in keys {
            let mut entry = self.first_entry(key);
            while table[entry] != Word::ANY_KEY {
                (entry, probes) = (entry + 1, probes + 1);
            }
            table[entry] = key;
            table.extend((entry + 1 == table.len()).then_some(Word::ANY_KEY));
        }
        (probes, table)
    }

    #[inline(always)]
    pub fn first_entry(self, key: Cell) -> usize {
        (key.bits().wrapping_mul(self.factor) >> self.shift) as usize
    }
}
