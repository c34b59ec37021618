//! Tables that keep one aggregate of some arguments for each value of the others.
//!
//! A better answer is added after the rest, so that consumers see it, and the old one is skipped.

use super::evaluation::check_table_space;
use crate::arith;
use crate::machine::variant::{Encoder, KeptVariant, decode_all};
use crate::machine::{Fallible, Machine};
use crate::tables::{Aggregate, Mode};
use crate::term::{Atom, Cell, Stack, known};

/// Reads a list such as `[min(V), lattice(W, Name)]`, and moves its variables to the end.
pub(super) fn parse_modes(
    m: &mut Machine,
    list: Cell,
    variables: &mut [Cell],
) -> Fallible<Vec<Mode>> {
    let (module, mut list) = m.strip_module(known::USER, list);
    let mut modes = Vec::new();
    while let Some((item, rest)) = list.deref().as_cons() {
        let unmoved = &variables[..variables.len() - modes.len()];
        let Some((mode, position)) = parse_mode(m, module, item.deref(), unmoved) else {
            return Err(m.domain_error("tabled_mode", item));
        };
        variables[position..].rotate_left(1);
        modes.push(mode);
        list = rest;
    }
    Ok(modes)
}

fn parse_mode(m: &Machine, module: Atom, item: Cell, variables: &[Cell]) -> Option<(Mode, usize)> {
    let (variable, rest) = item.arguments().split_first()?;
    let aggregate = Aggregate::named(&m.text(item.callable_functor()?.name()), !rest.is_empty())?;
    let (module, name) = m.strip_module(module, *rest.first().unwrap_or(&Cell::NIL));
    let position = variables.iter().position(|&other| other == variable.deref())?;
    Some((Mode { aggregate, predicate: (module, name.as_atom()?) }, position))
}

/// Combines an answer with the one that has the same values in the other arguments, if any does.
pub(super) fn add_moded_answer(
    m: &mut Machine,
    encoder: &mut Encoder,
    position: usize,
    values: &[Cell],
) -> Fallible<()> {
    let keys = values.len() - m.control.tabling.open[position].modes.len();
    encoder.encode(m, &values[..keys])?;
    let (hash, table) = (encoder.variant().hash(), &m.control.tabling.open[position]);
    if let Some(number) = table.find(hash, encoder.variant()) {
        let kept = KeptVariant::from(table.answers.get(number));
        let old = decode_all(m, &kept)?;
        let mut combined = Stack::from_slice(values);
        for index in 0..keys * usize::from(!encoder.variables.is_empty()) {
            // An old value may share variables with the other arguments.
            m.unify(old[index], values[index]);
        }
        for index in keys..values.len() {
            let mode = m.control.tabling.open[position].modes[index - keys];
            let Some(value) = mode.combine(m, old[index], values[index])? else { return Ok(()) };
            combined[index] = value;
        }
        encoder.encode(m, &combined)?;
        if *encoder.variant() == *kept {
            return Ok(());
        }
        m.control.tabling.open[position].retire(hash, number);
    } else {
        encoder.encode(m, values)?;
    }
    m.control.tabling.add_answer(position, hash, encoder.variant());
    check_table_space(m)
}

impl Mode {
    /// The value to keep, or none if the predicate of a lattice fails.
    #[inline]
    fn combine(self, m: &mut Machine, old: Cell, new: Cell) -> Fallible<Option<Cell>> {
        let (module, name) = self.predicate;
        let keeps_old = match self.aggregate {
            Aggregate::First => true,
            Aggregate::Last => false,
            Aggregate::Min => m.compare(old, new).is_le(),
            Aggregate::Max => m.compare(old, new).is_ge(),
            Aggregate::Sum => {
                let sum = m.new_compound(known::PLUS, &[old, new]);
                return arith::eval(m, sum).map(Some);
            }
            Aggregate::Lattice => {
                let joined = m.new_var();
                let goal = m.new_compound(name, &[old, new, joined]);
                return Ok(m.solve_once_in(module, goal)?.then_some(joined));
            }
            Aggregate::PartialOrder => {
                let goal = m.new_compound(name, &[old, new]);
                m.solve_once_in(module, goal)?
            }
        };
        Ok(Some(if keeps_old { old } else { new }))
    }
}
