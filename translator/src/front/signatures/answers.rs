//! How many answers a call has.

/// The bounds that declarations put on the number of answers, each with the word that set it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Answers {
    least: (u8, &'static str),
    most: (u8, &'static str),
}

/// What a caller must be ready for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Determinism {
    Det,
    Semidet,
    Nondet,
}

const MANY: u8 = 2;

/// Each word with the least and the most answers that it allows.
const WORDS: &[(&str, u8, u8)] = &[
    ("det", 1, 1),
    ("semidet", 0, 1),
    ("is_det", 0, 1),
    ("multi", 1, MANY),
    ("multidet", 1, MANY),
    ("not_fails", 1, MANY),
    ("non_det", MANY, MANY),
    ("fails", 0, 0),
    ("failure", 0, 0),
];

impl Default for Answers {
    fn default() -> Answers {
        Answers { least: (0, ""), most: (MANY, "") }
    }
}

impl Answers {
    /// What a word says. Most, such as `nondet`, claim nothing.
    pub(super) fn of_word(word: &str) -> Answers {
        let found = WORDS.iter().find(|entry| entry.0 == word);
        found.map_or_else(Answers::default, |&(word, least, most)| Answers {
            least: (least, word),
            most: (most, word),
        })
    }

    /// What holds if both do, unless they contradict each other.
    pub(super) fn and(self, other: Answers) -> Result<Answers, String> {
        let least = if other.least.0 > self.least.0 { other.least } else { self.least };
        let most = if other.most.0 < self.most.0 { other.most } else { self.most };
        if least.0 > most.0 {
            return Err(format!("`{}` and `{}` cannot both hold", least.1, most.1));
        }
        Ok(Answers { least, most })
    }

    pub fn determinism(self) -> Determinism {
        match (self.least.0, self.most.0) {
            (_, MANY) => Determinism::Nondet,
            (0, _) => Determinism::Semidet,
            _ => Determinism::Det,
        }
    }
}
