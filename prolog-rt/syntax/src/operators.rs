//! Operator tables.
//!
//! A table is keyed by text, so the default of each dialect is shared by every engine, and an
//! engine copies it only when it changes it.

use std::borrow::Cow;
use std::sync::{Arc, LazyLock};

use prolog_rt_core::dialect::Dialect;
use prolog_rt_core::machine::{ENTRY_BYTES, Part, PartSlot};
use rustc_hash::FxHashMap;

/// The priority of a whole term.
pub const MAX_PRIORITY: u16 = 1200;
/// The highest priority of an argument or a list item.
pub(crate) const ARGUMENT_PRIORITY: u16 = 999;

/// Where an operator stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fixity {
    Prefix,
    Infix,
    Postfix,
}

/// An operator's position and associativity.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Specifier {
    Fx,
    Fy,
    Xfx,
    Xfy,
    Yfx,
    Xf,
    Yf,
}

use Specifier::{Fx, Fy, Xf, Xfx, Xfy, Yf, Yfx};

impl Specifier {
    pub fn from_name(name: &str) -> Option<Specifier> {
        [Fx, Fy, Xfx, Xfy, Yfx, Xf, Yf].into_iter().find(|specifier| specifier.name() == name)
    }

    pub fn name(self) -> &'static str {
        match self {
            Fx => "fx",
            Fy => "fy",
            Xfx => "xfx",
            Xfy => "xfy",
            Yfx => "yfx",
            Xf => "xf",
            Yf => "yf",
        }
    }

    pub fn fixity(self) -> Fixity {
        match self {
            Fx | Fy => Fixity::Prefix,
            Xfx | Xfy | Yfx => Fixity::Infix,
            Xf | Yf => Fixity::Postfix,
        }
    }
}

/// One definition of an operator.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Operator {
    pub priority: u16,
    pub specifier: Specifier,
}

impl Operator {
    /// The highest priority of its left operand.
    pub fn left(self) -> u16 {
        self.priority - u16::from(!matches!(self.specifier, Yfx | Yf))
    }

    /// The highest priority of its right operand.
    pub fn right(self) -> u16 {
        self.priority - u16::from(!matches!(self.specifier, Xfy | Fy))
    }
}

/// Every definition of one name.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Definitions {
    pub prefix: Option<Operator>,
    pub infix: Option<Operator>,
    pub postfix: Option<Operator>,
}

impl Definitions {
    /// Whether the name is an operator at all.
    pub fn is_operator(self) -> bool {
        self != Definitions::default()
    }
}

/// A table of operators. Cloning one is cheap.
#[derive(Clone, Debug)]
pub struct Operators(Arc<Table>);

impl Part for Operators {
    const SLOT: PartSlot = PartSlot::Shared(0);

    fn initial(dialect: Dialect) -> Operators {
        Operators::new(dialect)
    }

    fn stored_bytes(&self) -> usize {
        self.0.names.len() * ENTRY_BYTES
    }
}

#[derive(Clone, Debug, Default)]
struct Table {
    /// Every name that has ever been an operator, oldest first.
    names: Vec<(Cow<'static, str>, Definitions)>,
    places: FxHashMap<Cow<'static, str>, usize>,
}

type Defaults = &'static [(u16, Specifier, &'static str)];

const STANDARD: Defaults = &[
    (1200, Xfx, ":- -->"),
    (1200, Fx, ":- ?-"),
    (1105, Xfy, "|"),
    (1100, Xfy, ";"),
    (1050, Xfy, "-> *->"),
    (1000, Xfy, ","),
    (900, Fy, r"\+"),
    (700, Xfx, r"= \= == \== @< @=< @> @>= =.. is =:= =\= < =< > >="),
    (600, Xfy, ":"),
    (500, Yfx, r"+ - /\ \/"),
    (400, Yfx, "* / // rem mod div << >>"),
    (200, Xfx, "**"),
    (200, Xfy, "^"),
    (200, Fy, r"- + \"),
];

const SWI_EXTRAS: Defaults = &[
    (1200, Xfx, "=>"),
    (1150, Fx, "discontiguous dynamic initialization meta_predicate module_transparent"),
    (1150, Fx, "multifile public table thread_initialization thread_local volatile"),
    (800, Xfx, ":="),
    (700, Xfx, r"=@= \=@= as >:< :<"),
    (400, Yfx, "xor rdiv"),
    (100, Yfx, "."),
    (1, Fx, "$"),
];

impl Operators {
    /// The table that a dialect starts with.
    pub fn new(dialect: Dialect) -> Operators {
        static ISO: LazyLock<Operators> = LazyLock::new(|| Operators::of(&[STANDARD]));
        static SWI: LazyLock<Operators> = LazyLock::new(|| Operators::of(&[STANDARD, SWI_EXTRAS]));
        match dialect {
            Dialect::Iso => ISO.clone(),
            _ => SWI.clone(),
        }
    }

    fn of(groups: &[Defaults]) -> Operators {
        let mut table = Operators(Arc::default());
        for &(priority, specifier, names) in groups.iter().copied().flatten() {
            for name in names.split(' ') {
                table.define(Cow::Borrowed(name), priority, specifier);
            }
        }
        table
    }

    #[inline]
    pub fn get(&self, name: &str) -> Definitions {
        self.0.places.get(name).map(|&place| self.0.names[place].1).unwrap_or_default()
    }

    /// Whether `name` is or has been an operator.
    pub fn knows(&self, name: &str) -> bool {
        self.0.places.contains_key(name)
    }

    /// Defines an operator, without the checks of `op/3`. Priority 0 removes it.
    pub fn set(&mut self, name: &str, priority: u16, specifier: Specifier) {
        self.define(Cow::Owned(name.to_owned()), priority, specifier);
    }

    fn define(&mut self, name: Cow<'static, str>, priority: u16, specifier: Specifier) {
        let Table { names, places } = Arc::make_mut(&mut self.0);
        let place = *places.entry(name.clone()).or_insert(names.len());
        if place == names.len() {
            names.push((name, Definitions::default()));
        }
        let definitions = &mut names[place].1;
        let slot = match specifier.fixity() {
            Fixity::Prefix => &mut definitions.prefix,
            Fixity::Infix => &mut definitions.infix,
            Fixity::Postfix => &mut definitions.postfix,
        };
        *slot = (priority > 0).then_some(Operator { priority, specifier });
    }

    /// The operators from number `first` on, of any name or of one, each with its number.
    ///
    /// A definition keeps its number whatever else is defined or removed.
    pub fn entries_from(
        &self,
        first: usize,
        name: Option<&str>,
    ) -> impl Iterator<Item = (usize, &str, Operator)> {
        let places = match name {
            Some(name) => self.0.places.get(name).map_or(0..0, |&place| place..place + 1),
            None => 0..self.0.names.len(),
        };
        (first.max(3 * places.start)..3 * places.end).filter_map(|number| {
            let (name, Definitions { prefix, infix, postfix }) = &self.0.names[number / 3];
            Some((number, &**name, (*[prefix, infix, postfix][number % 3])?))
        })
    }
}
