//! How a built-in is declared. The interpreter, the translator and the manual read the same entry.

use super::Handover;
use crate::machine::{Block, Fallible, Machine, Outcome};

/// A predicate written in Rust.
#[derive(Clone, Copy)]
pub struct Builtin {
    /// Its name.
    pub name: &'static str,
    /// What it does with each argument.
    pub modes: &'static [Mode],
    /// What it can observe and change.
    pub effect: Effect,
    /// Whether ISO defines it, so that a program cannot.
    pub iso: bool,
    /// One sentence for the manual.
    pub summary: &'static str,
    pub code: Code,
}

/// The function behind a built-in. Each kind finds its arguments in the registers.
#[derive(Clone, Copy)]
pub enum Code {
    /// At most one answer. Compiled code calls it in the middle of a block, so it neither
    /// collects nor leaves frames or choice points.
    Semidet(fn(&mut Machine) -> Outcome),
    /// Several answers. It is called with 0, then on backtracking with the number it last gave.
    Nondet(fn(&mut Machine, u64) -> Fallible<Answer>),
    /// It is called once, and leaves a list of answers or a goal to the interpreter.
    Handover(fn(&mut Machine) -> Fallible<Handover>),
    /// A block, which may do anything that a compiled predicate does.
    Control(Block),
}

/// The result of one try of a [`Code::Nondet`] built-in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Answer {
    /// Whether this try succeeded. The bindings of one that did not are undone.
    pub found: bool,
    /// Where to go on from, if there may be more. It must fit in 60 bits.
    pub next: Option<u64>,
}

/// What a built-in does with an argument. The translator uses it as a forecast, never as a proof.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    /// Read and never bound. This one is a promise.
    In,
    /// An integer on success.
    Int,
    /// Ground on success.
    Ground,
    /// Not a variable on success.
    Bound,
    /// Unified with anything.
    Any,
}

/// What a built-in can observe and change besides its arguments.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effect {
    /// Nothing.
    Pure,
    /// The engine: its database, flags, operators or global variables.
    State,
    /// The same, and its change outlasts the query, as that of `op/3` does. A translated program
    /// repeats the calls that its hooks and directives have made, here and for `Definitions`.
    Settings,
    /// The same, and it may define or remove a predicate, which can make compiled code stale.
    Definitions,
    /// The current or given streams.
    Stream,
    /// Files, processes, the environment or the clock.
    System,
    /// It runs goals, which may do anything.
    Calls,
}

impl Builtin {
    /// Its arity.
    pub const fn arity(&self) -> usize {
        self.modes.len()
    }

    /// Whether it neither updates the terms that it is given nor hands out a part of one.
    pub fn only_reads(&self) -> bool {
        let gives_no_term = self.modes.iter().all(|mode| matches!(mode, Mode::In | Mode::Int));
        let may_update = matches!(self.effect, Effect::State | Effect::Settings | Effect::Calls);
        self.is_semidet() && gives_no_term && !may_update || self.name == "is"
    }

    /// Whether it can make an attributed variable where there was none.
    pub fn adds_attributes(&self) -> bool {
        matches!(self.name, "put_attr" | "put_attrs") || self.name.starts_with("$fd_")
    }

    /// Whether compiled code can call it in the middle of a block.
    pub const fn is_semidet(&self) -> bool {
        matches!(self.code, Code::Semidet(_))
    }
}

/// The built-in `name/arity` among `topics`.
pub const fn find_in(
    topics: &[&'static [Builtin]],
    name: &str,
    arity: usize,
) -> Option<&'static Builtin> {
    let mut topic = 0;
    while topic < topics.len() {
        let mut entries = topics[topic];
        while let [entry, rest @ ..] = entries {
            if entry.modes.len() == arity && same_text(entry.name, name) {
                return Some(entry);
            }
            entries = rest;
        }
        topic += 1;
    }
    None
}

/// `==` for constants.
pub(crate) const fn same_text(left: &str, right: &str) -> bool {
    let (mut left, mut right) = (left.as_bytes(), right.as_bytes());
    if left.len() != right.len() {
        return false;
    }
    while let ([one, left_rest @ ..], [other, right_rest @ ..]) = (left, right) {
        if *one != *other {
            return false;
        }
        (left, right) = (left_rest, right_rest);
    }
    true
}

/// Declares the built-ins of one topic as `BUILTINS`.
///
/// ```text
/// builtins! {
///     /// Length is the number of characters in Text.
///     iso semidet Pure "atom_length"(In, Int) => atom_length;
///     /// X is an integer from Low to High.
///     ext nondet Pure "between"(In, In, Int) => between;
///     /// The module exists.
///     ext handover State "current_module"(Ground) => current_module;
/// }
/// fn atom_length(m: &mut Context, [text, length]: [Cell; 2]) -> Outcome
/// fn between(m: &mut Context, [low, high, x]: [Cell; 3], tried: u64) -> Fallible<Answer>
/// fn current_module(m: &mut Context, [module]: [Cell; 1]) -> Fallible<Handover>
/// ```
///
/// The arguments arrive dereferenced. A `control` built-in names a [`Block`].
///
/// A table in the core starts with `for Machine;` if its functions need more than the context.
#[macro_export]
macro_rules! builtins {
    (for $receiver:ty; $($(#[doc = $summary:literal])+
       $standard:ident $kind:ident $effect:ident $name:literal($($mode:ident),*) => $function:expr;)*) => {
        /// The built-ins of this topic.
        #[allow(clippy::disallowed_types, reason = "this is where it may be named")]
        pub const BUILTINS: &[$crate::interface::Builtin] = &[$({
            const MODES: &[$crate::interface::Mode] = &[$($crate::interface::Mode::$mode),*];
            $crate::interface::Builtin {
                name: $name,
                modes: MODES,
                effect: $crate::interface::Effect::$effect,
                iso: builtins!(@$standard),
                summary: concat!($($summary),+),
                code: builtins!(@$kind $function, $receiver, MODES.len(), $effect $name),
            }
        }),*];
    };
    (@iso) => { true };
    (@ext) => { false };
    // The host can switch off what reaches the operating system.
    (@guard $m:ident System $name:literal) => { $crate::limits::check_access($m, $name)? };
    (@guard $m:ident $effect:ident $name:literal) => {};
    (@call $m:ident $function:expr, $arguments:ident, Settings $name:literal) => {
        builtins!(@call $m $function, $arguments, Definitions $name)
    };
    (@call $m:ident $function:expr, $arguments:ident, Definitions $name:literal) => {{
        let outcome: $crate::machine::Outcome = $function(&mut *$m, $arguments);
        if $m.observer().is_some() && matches!(outcome, Ok(true)) {
            return $m.announce($crate::machine::Event::Declared($name, &$arguments)).map(|()| true);
        }
        outcome
    }};
    (@call $m:ident $function:expr, $arguments:ident, $effect:ident $name:literal) => {
        $function($m, $arguments)
    };
    (@semidet $function:expr, $receiver:ty, $arity:expr, $effect:ident $name:literal) => {
        $crate::interface::Code::Semidet(|m| {
            builtins!(@guard m $effect $name);
            let arguments = m.arguments::<{ $arity }>();
            let m: &mut $receiver = m;
            builtins!(@call m $function, arguments, $effect $name)
        })
    };
    (@nondet $function:expr, $receiver:ty, $arity:expr, $effect:ident $name:literal) => {
        $crate::interface::Code::Nondet(|m, tried| {
            builtins!(@guard m $effect $name);
            let arguments = m.arguments::<{ $arity }>();
            let m: &mut $receiver = m;
            $function(m, arguments, tried)
        })
    };
    (@handover $function:expr, $receiver:ty, $arity:expr, $effect:ident $name:literal) => {
        $crate::interface::Code::Handover(|m| {
            builtins!(@guard m $effect $name);
            let arguments = m.arguments::<{ $arity }>();
            let m: &mut $receiver = m;
            $function(m, arguments)
        })
    };
    (@control $function:expr, $receiver:ty, $arity:expr, System $name:literal) => {
        compile_error!("a block has no place for the guard of `Effect::System`")
    };
    (@control $function:expr, $receiver:ty, $arity:expr, $effect:ident $name:literal) => { $crate::interface::Code::Control($function) };
    (# $($rows:tt)*) => { builtins! { for $crate::machine::Context; # $($rows)* } };
}
