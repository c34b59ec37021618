//! The directives that a program adds to `format/2`.

use prolog_rt_core::dialect::Dialect;
use prolog_rt_core::interface::{builtins, general_goal};
use prolog_rt_core::machine::{Context, ENTRY_BYTES, Outcome, Part, PartSlot};
use prolog_rt_core::term::{Atom, Cell, Functor, known};

builtins! {
    /// Makes `~` and this character call the predicate of Head, with the numeric argument or
    /// `default`, and then as many arguments as it has left.
    ext semidet Settings "format_predicate"(In, In) => define;
    /// The list has `Code-(Module:Head)` for each directive that the program has added.
    ext semidet State "$format_predicates"(Bound) => list;
}

/// The characters that follow `~` in the directives that are built in.
pub const FORMAT_DIRECTIVES: &str = "wqpkWascdDIrRefgi~nNt|+@";

#[derive(Clone, Default)]
pub struct UserDirectives(Vec<(char, Atom, Functor)>);

impl Part for UserDirectives {
    const SLOT: PartSlot = PartSlot::Shared(3);

    fn initial(_: Dialect) -> UserDirectives {
        UserDirectives::default()
    }

    fn for_each_atom(&self, visit: &mut dyn FnMut(Atom)) {
        self.0.iter().flat_map(|&(_, module, functor)| [module, functor.name()]).for_each(visit);
    }

    fn stored_bytes(&self) -> usize {
        self.0.len() * ENTRY_BYTES
    }
}

impl UserDirectives {
    pub fn find(&self, letter: char) -> Option<(Atom, Functor)> {
        self.0.iter().find(|it| it.0 == letter).map(|&(_, module, functor)| (module, functor))
    }
}

fn define(m: &mut Context, [character, head]: [Cell; 2]) -> Outcome {
    let letter = character.as_char_code().or_else(|| m.char_of_atom(character));
    let letter = letter.ok_or_else(|| m.expected("character", character))?;
    let (module, head, functor) = m.callable_in(known::USER, head)?;
    if functor.arity() == 0 {
        return Err(m.domain_error("format_predicate", head));
    }
    // Compiled code relies on what those do.
    if FORMAT_DIRECTIVES.contains(letter) || letter.is_ascii_digit() || "*:`".contains(letter) {
        return Err(m.permission_error("redefine", "format_character", character));
    }
    let directives = &mut m.part_mut::<UserDirectives>().0;
    directives.retain(|it| it.0 != letter);
    directives.push((letter, module, functor));
    Ok(true)
}

fn list(m: &mut Context, [list]: [Cell; 1]) -> Outcome {
    let mut items = Vec::new();
    for (letter, module, functor) in m.part::<UserDirectives>().0.clone() {
        m.reserve(functor.arity())?;
        let head = general_goal(m, functor);
        let head = m.qualified(module, head);
        items.push(m.new_compound(known::MINUS, &[Cell::code(letter), head]));
    }
    m.unify_list(list, &items, Cell::NIL)
}
