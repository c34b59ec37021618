//! The heap terms that hold the solver's state.
//!
//! Copying shares ground terms, so a term that is changed in place must hold a variable for as
//! long as the change matters. That is why a variable's state names the variable.
//!
//! Their shape is relied on, so `setarg/3` refuses every name that they have, and they are joined
//! by links of their own instead of list cells. Only a propagator's operands may be any term.

use prolog_rt_core::machine::{Context, Fallible, HeapWord};
use prolog_rt_core::term::{Atom, Cell, Compound, Functor, Structure, known};

/// An argument of `'$fd'/7`, the attribute of a constrained variable.
#[derive(Clone, Copy)]
pub(super) enum Field {
    Min,
    Max,
    /// `[]` for none; a mask whose bit 0 is `Min`; or `'$fd_ranges'(Size, Low, High, ...)`.
    Holes,
    /// The chains of what to run when the variable gets a value, a new bound, or any smaller domain.
    OnValue,
    OnBounds,
    OnDomain,
}

impl Field {
    pub const EVENTS: [Field; 3] = [Field::OnValue, Field::OnBounds, Field::OnDomain];
}

const NEVER_SHARED: &str = "the solver's terms are not literals";

/// Whether only the solver may change the terms that have this name.
#[inline(always)]
pub fn is_solver_name(name: Atom) -> bool {
    (known::FD.index()..=known::DIFFERS.index()).contains(&name.index())
}

/// The attribute of a constrained variable.
#[derive(Clone, Copy)]
pub(super) struct State(Structure<7>);

impl State {
    /// A variable is not followed: its value has come after the attribute was checked.
    #[inline(always)]
    pub fn of_attribute(attribute: Cell) -> Option<State> {
        Structure::of(attribute, known::FD).map(State)
    }

    /// The state of a dereferenced term, if it is a constrained variable.
    #[inline(always)]
    pub fn of(term: Cell) -> Option<State> {
        let mut chain = term.attributes();
        loop {
            let [module, attribute, more] = chain.args_of(known::ATT)?;
            if module == Cell::atom(known::CLPFD) {
                return State::of_attribute(attribute);
            }
            chain = more;
        }
    }

    #[inline(always)]
    pub fn get(self, field: Field) -> Cell {
        self.0.arg(field as usize)
    }

    #[inline(always)]
    pub fn set(self, m: &mut Context, field: Field, value: Cell) {
        if self.get(field) != value {
            HeapWord::of_field(m, self.0, field as usize).expect(NEVER_SHARED).assign(m, value);
        }
    }

    #[inline(always)]
    pub fn bounds(self) -> (i64, i64) {
        (self.get(Field::Min).small_value(), self.get(Field::Max).small_value())
    }
}

/// Binds a dereferenced variable. Hooks run only if it has attributes of other modules.
#[inline]
pub(super) fn bind(m: &mut Context, variable: Cell, value: Cell) {
    if sole_state(variable.attributes()).is_some() {
        HeapWord::of_variable(variable).assign(m, value);
    } else {
        m.unify(variable, value);
    }
}

/// The state in a chain of attributes that holds nothing else.
#[inline(always)]
pub(super) fn sole_state(attributes: Cell) -> Option<State> {
    let [module, attribute, more] = attributes.args_of(known::ATT)?;
    let is_sole = module == Cell::atom(known::CLPFD) && more == Cell::NIL;
    if is_sole { State::of_attribute(attribute) } else { None }
}

macro_rules! kinds {
    ($($(#[$doc:meta])* $kind:ident = $name:literal,)*) => {
        /// What a propagator enforces. The comments give its arguments.
        #[derive(Clone, Copy, PartialEq, Eq, Debug)]
        pub(super) enum Kind { $($(#[$doc])* $kind),* }
        const KINDS: &[Kind] = &[$(Kind::$kind),*];
        const NAMES: &[&str] = &[$($name),*];
    };
}

kinds! {
    /// A truth value, a constant, then each factor and its variable: the sum is zero.
    Zero = "#=",
    /// Likewise: the sum is not zero.
    NonZero = "#\\=",
    /// Likewise: the sum is at most zero.
    NonPositive = "#=<",
    /// A truth value, a variable and an integer: the two are equal.
    Is = "is",
    /// A truth value, a variable, then the bounds of each range: the variable is in one.
    Member = "in",
    /// The result and two operands. A function of one operand has it twice.
    Times = "*",
    Quotient = "//",
    Floor = "div",
    Modulo = "mod",
    Remainder = "rem",
    Power = "^",
    Absolute = "abs",
    Least = "min",
    Greatest = "max",
    ShiftLeft = "<<",
    ShiftRight = ">>",
    BitAnd = "/\\",
    BitOr = "\\/",
    BitXor = "xor",
    HighestBit = "msb",
    LowestBit = "lsb",
    BitCount = "popcount",
    /// The variables. It is never queued, but runs as soon as one has a value.
    AllDifferent = "all_different",
    /// The index, the value, then the items.
    Element = "element",
    /// The count, the value that is counted, then the variables.
    Count = "count",
    /// The chain of each `'$fd_row'(Integer, ...)` that is still possible, then the variables.
    Table = "tuples_in",
    /// The variables.
    AllDistinct = "all_distinct",
    /// The successor of each node.
    Circuit = "circuit",
    /// The limit, then each task's start, duration and use.
    Cumulative = "cumulative",
}

impl Kind {
    pub fn name(self) -> &'static str {
        NAMES[self as usize]
    }

    pub fn named(name: &str) -> Option<Kind> {
        NAMES.iter().position(|&other| other == name).map(|index| KINDS[index])
    }

    pub fn numbered(number: i64) -> Option<Kind> {
        KINDS.get(usize::try_from(number).ok()?).copied()
    }

    pub fn is_function(self) -> bool {
        (Kind::Times as u8..=Kind::BitCount as u8).contains(&(self as u8))
    }

    pub fn is_unary(self) -> bool {
        matches!(self, Kind::Absolute | Kind::HighestBit | Kind::LowestBit | Kind::BitCount)
    }

    /// Whether it waits until the cheaper propagators are done.
    pub fn is_costly(self) -> bool {
        self as u8 >= Kind::Table as u8
    }
}

/// Where a propagator stands. Only the change to `Retired` outlasts a propagation.
#[derive(Clone, Copy)]
pub(super) enum Status {
    Idle,
    Queued,
    Retired,
}

/// `'$propagator'(Status, Kind, Arguments...)`.
#[derive(Clone, Copy)]
pub(super) struct Propagator(Compound);

const HEADER: usize = 2;

impl Propagator {
    /// A new propagator, and its term.
    pub fn new(m: &mut Context, kind: Kind, arguments: &[Cell]) -> (Propagator, Cell) {
        assert!(HEADER + arguments.len() <= Functor::MAX_ARITY);
        let functor = Functor::new(known::PROPAGATOR, HEADER + arguments.len());
        let term = m.new_compound_with(functor, |index| match index {
            0 => Cell::small(Status::Idle as i64),
            1 => Cell::small(kind as i64),
            _ => arguments[index - HEADER],
        });
        (Propagator::of(term).expect("it has just been built"), term)
    }

    #[inline(always)]
    pub fn of(term: Cell) -> Option<Propagator> {
        let term = term.as_compound()?;
        (term.name() == known::PROPAGATOR && term.arity() >= HEADER).then_some(Propagator(term))
    }

    #[inline(always)]
    pub fn kind(self) -> Kind {
        KINDS[self.0.arg(1).small_value() as usize]
    }

    #[inline(always)]
    pub fn is(self, status: Status) -> bool {
        self.0.arg(0) == Cell::small(status as i64)
    }

    /// Changes the status without trailing: the queue is empty whenever Prolog code runs.
    #[inline(always)]
    pub fn mark(self, status: Status) {
        self.0.overwrite_with_small(0, status as i64);
    }

    /// Keeps it from running again, until backtracking.
    #[inline]
    pub fn retire(self, m: &mut Context) {
        self.mark(Status::Idle);
        let status = HeapWord::of_argument(m, self.0, 0).expect(NEVER_SHARED);
        status.assign(m, Cell::small(Status::Retired as i64));
    }

    #[inline(always)]
    pub fn len(self) -> usize {
        self.0.arity() - HEADER
    }

    /// An argument, dereferenced.
    #[inline(always)]
    pub fn arg(self, index: usize) -> Cell {
        self.0.arg(HEADER + index).deref()
    }

    /// An argument that is always a small integer.
    #[inline(always)]
    pub fn number(self, index: usize) -> i64 {
        self.0.arg(HEADER + index).small_value()
    }

    /// The arguments from `start` on, each dereferenced when it is reached.
    #[inline(always)]
    pub fn args_from(self, start: usize) -> impl Iterator<Item = Cell> {
        (start..self.len()).map(move |index| self.arg(index))
    }

    /// Replaces an argument that is not a variable, until backtracking.
    pub fn replace(self, m: &mut Context, index: usize, value: Cell) {
        HeapWord::of_argument(m, self.0, HEADER + index).expect(NEVER_SHARED).assign(m, value);
    }
}

/// The items of a chain. Each link holds an item and the rest, and the last rest is `[]`.
#[inline(always)]
pub(super) fn items(mut chain: Cell) -> impl Iterator<Item = Cell> {
    std::iter::from_fn(move || {
        let link = Structure::<2>::of(chain, known::FD_LINK)?;
        chain = link.arg(1);
        Some(link.arg(0))
    })
}

#[inline]
pub(super) fn new_link(m: &mut Context, item: Cell, rest: Cell) -> Cell {
    m.new_compound(known::FD_LINK, &[item, rest])
}

/// The chain of `items`, ending in `rest`.
pub(super) fn new_chain(m: &mut Context, items: &[Cell], rest: Cell) -> Fallible<Cell> {
    m.reserve(3 * items.len())?;
    Ok(items.iter().rfold(rest, |rest, &item| new_link(m, item, rest)))
}
