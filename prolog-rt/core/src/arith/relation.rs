//! The six comparisons, of numbers and of terms.

use std::cmp::Ordering;

/// A comparison. Its value has a bit each for less, equal and greater, if it accepts that order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u8)]
pub enum Relation {
    /// `<`.
    Less = 0b001,
    /// `=:=`.
    Equal = 0b010,
    /// `=<`.
    AtMost = 0b011,
    /// `>`.
    Greater = 0b100,
    /// `=\=`.
    Unequal = 0b101,
    /// `>=`.
    AtLeast = 0b110,
}

impl Relation {
    /// Each relation, by value, with its names for numbers and for the standard order.
    const ALL: [(Relation, &str, &str); 6] = [
        (Relation::Less, "<", "@<"),
        (Relation::Equal, "=:=", "=="),
        (Relation::AtMost, "=<", "@=<"),
        (Relation::Greater, ">", "@>"),
        (Relation::Unequal, "=\\=", "\\=="),
        (Relation::AtLeast, ">=", "@>="),
    ];

    /// The comparison of numbers that has this name.
    pub fn of_numbers(name: &str) -> Option<Relation> {
        Relation::ALL.iter().find(|entry| entry.1 == name).map(|entry| entry.0)
    }

    /// The comparison of terms that has this name.
    pub fn of_terms(name: &str) -> Option<Relation> {
        Relation::ALL.iter().find(|entry| entry.2 == name).map(|entry| entry.0)
    }

    /// The name of its predicate for numbers.
    pub const fn name_for_numbers(self) -> &'static str {
        Relation::ALL[self as usize - 1].1
    }

    /// The name of its predicate for terms.
    pub const fn name_for_terms(self) -> &'static str {
        Relation::ALL[self as usize - 1].2
    }

    /// Whether it holds for operands in this order.
    #[inline(always)]
    pub fn holds(self, order: Ordering) -> bool {
        self as u8 >> (order as i8 + 1) & 1 == 1
    }

    /// The same for numbers, among which not-a-number has no order.
    #[inline(always)]
    pub fn holds_for_numbers(self, order: Option<Ordering>) -> bool {
        order.map_or(self == Relation::Unequal, |order| self.holds(order))
    }

    /// The relation with its operands exchanged.
    #[must_use]
    pub fn flipped(self) -> Relation {
        Relation::ALL[usize::from((self as u8).reverse_bits() >> 5) - 1].0
    }

    /// Whether no two operands are in both relations.
    pub fn excludes(self, other: Relation) -> bool {
        self as u8 & other as u8 == 0
    }
}
