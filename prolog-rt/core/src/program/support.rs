//! The parts of the runtime that a program can reach.
//!
//! Everything else finds the built-ins, the loader and the solvers through here. So the linker
//! leaves out of an executable whatever its own table does not name.

use dashu_int::IBig;

use super::Premise;
use crate::arith::{self, decimal_by_division};
use crate::interface::{Builtin, find_in};
use crate::library::Library;
use crate::machine::{Context, Emulator, Fallible, Outcome};
use crate::term::{Atom, Cell, Functor};

/// The parts of the runtime that a program can reach.
#[derive(Clone, Copy)]
pub struct Support {
    builtins: &'static [&'static [Builtin]],
    evaluator: Option<Evaluator>,
    /// Without it, any clause that is interpreted is run from its terms.
    pub emulator: Option<Emulator>,
    /// `None` if the program's goals are all known, and its image has every library predicate.
    pub open_world: Option<OpenWorld>,
}

/// What the interpreter does for arithmetic that is not the common case.
#[derive(Clone, Copy)]
pub(crate) struct Evaluator {
    pub value: fn(&mut Context, Cell) -> Fallible<Cell>,
    /// It multiplies and divides big integers, which takes much code.
    decimal: fn(&IBig) -> String,
}

#[derive(Clone, Copy)]
pub struct OpenWorld {
    pub load_library: fn(&mut Context, &'static Library) -> Fallible<usize>,
    pub autoload_from_index: fn(&mut Context, Atom, Functor) -> Outcome,
    pub wake_constraints: fn(&mut Context, Cell) -> Option<Outcome>,
    pub deoptimise: fn(&mut Context, Premise),
    /// It takes the module and the functor of the copy.
    pub update_copy_in_context: fn(&mut Context, (Atom, Functor)) -> Fallible<()>,
}

const EVALUATOR: Evaluator = Evaluator { value: arith::eval, decimal: IBig::to_string };

impl Support {
    /// Enough to read and write terms.
    pub(crate) const TERMS: Support =
        Support { builtins: &[], evaluator: Some(EVALUATOR), emulator: None, open_world: None };

    /// For a program that may call any goal.
    pub const fn open(builtins: &'static [&'static [Builtin]], world: OpenWorld) -> Support {
        Support { builtins, evaluator: Some(EVALUATOR), emulator: None, open_world: Some(world) }
    }

    /// Only some built-ins. Generated code evaluates this in a constant.
    pub const fn only(builtins: &'static [&'static [Builtin]]) -> Support {
        let (mut names, mut evaluator) =
            (["is", "=:=", "=\\=", "<", ">", "=<", ">="].as_slice(), None);
        while let [name, rest @ ..] = names {
            if find_in(builtins, name, 2).is_some() {
                evaluator = Some(EVALUATOR);
            }
            names = rest;
        }
        Support { builtins, evaluator, emulator: None, open_world: None }
    }

    /// The same, with the emulator.
    pub const fn with(self, emulator: Emulator) -> Support {
        Support { emulator: Some(emulator), ..self }
    }

    pub fn builtin(&self, name: &str, arity: usize) -> Option<&'static Builtin> {
        find_in(self.builtins, name, arity)
    }

    pub fn builtins(&self) -> impl Iterator<Item = &'static Builtin> + use<> {
        self.builtins.iter().copied().flatten()
    }

    /// The digits of an integer.
    pub fn decimal(&self, value: &IBig) -> String {
        self.evaluator.map_or(decimal_by_division as fn(&IBig) -> String, |it| it.decimal)(value)
    }

    pub(crate) fn evaluator(&self) -> Evaluator {
        self.evaluator.expect("a program that evaluates names a built-in that does")
    }
}

impl Context {
    #[inline(always)]
    pub fn support(&self) -> &'static Support {
        self.program().support
    }
}
