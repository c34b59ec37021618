//! Rust names for Prolog names. No other module makes one.
//!
//! Letters and digits are kept, in snake case; symbols are spelt out; anything else becomes its
//! code point. A name that is taken, or a keyword, gets the first free number. In the API of a
//! library, a keyword gets an underscore instead.

use std::collections::{HashMap, HashSet};

use proc_macro2::{Ident, Span};

const LONGEST_STEM: usize = 40;

const SYMBOLS: &[(char, &str)] = &[
    ('+', "plus"),
    ('-', "minus"),
    ('*', "star"),
    ('/', "slash"),
    ('\\', "backslash"),
    ('^', "caret"),
    ('<', "less"),
    ('>', "greater"),
    ('=', "equals"),
    ('~', "tilde"),
    (':', "colon"),
    ('.', "dot"),
    ('?', "question"),
    ('@', "at"),
    ('#', "hash"),
    ('&', "and"),
    ('!', "cut"),
    (';', "or"),
    (',', "comma"),
    ('|', "bar"),
    ('{', "curly"),
    ('[', "square"),
];

/// Names that generated code uses for itself.
const RESERVED: &[&str] = &[
    "m",
    "int",
    "float",
    "semidet",
    "builtin",
    "atom",
    "functor",
    "entries",
    "outlined",
    "EMULATOR",
    "EVERYTHING",
    "PROGRAM",
    "ENTRIES",
    "SUPPORT",
];

/// Words that are keywords in some edition only.
const LATER_KEYWORDS: &[&str] = &["gen", "try", "dyn", "async", "await"];

fn is_keyword(name: &str) -> bool {
    LATER_KEYWORDS.contains(&name) || syn::parse_str::<Ident>(name).is_err()
}

/// The names taken in one scope.
#[derive(Default)]
pub struct Scope<'a> {
    taken: HashSet<String>,
    /// The last number that each stem got, below which none is free.
    numbers: HashMap<String, usize>,
    outer: Option<&'a Scope<'a>>,
}

impl Scope<'_> {
    pub fn inner(&self) -> Scope<'_> {
        Scope { outer: Some(self), ..Scope::default() }
    }

    fn has(&self, name: &str) -> bool {
        self.taken.contains(name) || self.outer.is_some_and(|outer| outer.has(name))
    }

    /// A new name made from a valid stem.
    pub fn claim(&mut self, stem: &str) -> Ident {
        let is_free =
            |name: &String| !self.has(name) && !RESERVED.contains(&&**name) && !is_keyword(name);
        let joint = if stem.ends_with(|last: char| last.is_ascii_digit()) { "_" } else { "" };
        let numbered = |number| match number {
            0 => (number, stem.to_owned()),
            _ => (number, format!("{stem}{joint}{number}")),
        };
        let (number, name) = (self.numbers.get(stem).copied().unwrap_or(0)..)
            .map(numbered)
            .find(|(_, name)| is_free(name))
            .expect("the numbers never end");
        self.numbers.insert(stem.to_owned(), number);
        let ident = Ident::new(&name, Span::call_site());
        self.taken.insert(name);
        ident
    }
}

/// The names taken in one scope of a library's API.
pub struct PublicScope {
    taken: HashSet<String>,
    /// The names that the API has there itself.
    own: &'static [&'static str],
}

impl PublicScope {
    pub fn new(own: &'static [&'static str]) -> PublicScope {
        PublicScope { taken: HashSet::new(), own }
    }

    /// A new name made from a valid stem. The second to claim a stem gets `_2`, and so on.
    pub fn claim(&mut self, stem: &str) -> Ident {
        let first = if is_keyword(stem) || self.own.contains(&stem) {
            format!("{stem}_")
        } else {
            stem.to_owned()
        };
        let mut names =
            std::iter::once(first).chain((2..).map(|number| format!("{stem}_{number}")));
        let name =
            names.find(|name| self.taken.insert(name.clone())).expect("the numbers never end");
        Ident::new(&name, Span::call_site())
    }
}

/// A valid stem in snake case for any text.
pub fn snake_case(text: &str) -> String {
    let mut words = vec![String::new()];
    let mut follows_lower = false;
    for character in text.chars() {
        if character.is_ascii_alphanumeric() {
            if character.is_ascii_uppercase() && follows_lower {
                words.push(String::new());
            }
            words.last_mut().expect("there is always a word").push(character.to_ascii_lowercase());
        } else {
            let symbol = SYMBOLS
                .iter()
                .find(|(symbol, _)| *symbol == character)
                .map(|(_, word)| (*word).to_owned());
            let code = (!character.is_ascii()).then(|| format!("u{:x}", u32::from(character)));
            words.extend(symbol.or(code));
            words.push(String::new());
        }
        follows_lower = character.is_ascii_lowercase();
    }
    words.retain(|word| !word.is_empty());
    let mut stem = words.join("_");
    stem.truncate(LONGEST_STEM);
    let stem = stem.trim_end_matches('_');
    if stem.starts_with(|first: char| first.is_ascii_alphabetic()) {
        stem.to_owned()
    } else {
        format!("n{stem}")
    }
}

pub fn upper_case(text: &str) -> String {
    snake_case(text).to_ascii_uppercase()
}

/// A valid stem in camel case for any text.
pub fn camel_case(text: &str) -> String {
    let capitalised = |word: &str| word[..1].to_ascii_uppercase() + &word[1..];
    snake_case(text).split('_').map(capitalised).collect()
}

/// Any text as one harmless line of a doc comment.
pub fn quoted(text: &str) -> String {
    format!("`{}`", text.escape_debug().to_string().replace('`', "\\u{60}"))
}

#[cfg(test)]
mod tests {
    use super::{PublicScope, Scope, camel_case, snake_case};

    #[test]
    fn public_names_show_why_they_differ() {
        let mut scope = PublicScope::new(&["new"]);
        let names =
            ["type", "new", "gen", "x", "x", "Self"].map(|stem| scope.claim(stem).to_string());
        assert_eq!(names, ["type_", "new_", "gen_", "x", "x_2", "Self_"]);
        assert_eq!(
            ["binary_tree", "=<", "-1"].map(camel_case),
            ["BinaryTree", "EqualsLess", "Minus1"]
        );
    }

    #[test]
    fn any_text_gives_a_readable_stem() {
        let stems = ["fooBar", "a b", "=..", "1st", "", "é", "$aux"].map(snake_case);
        assert_eq!(stems, ["foo_bar", "a_b", "equals_dot_dot", "n1st", "n", "ue9", "aux"]);
    }

    #[test]
    fn keywords_and_clashes_get_numbers() {
        let mut scope = Scope::default();
        let names = ["fn", "x", "x", "x1", "m", "self"].map(|stem| scope.claim(stem).to_string());
        assert_eq!(names, ["fn1", "x", "x1", "x1_1", "m1", "self1"]);
    }
}
