//! The literals that the running derivation has delayed, and what becomes of them in a table.
//!
//! They are a list in a global variable, newest first, so backtracking forgets them. Each is
//! `'$delay'(Table, Number, Call, Goal)`: an answer or, if the number is `[]`, the negation of the table
//! for `Call`. `Table` is the position of that while it is open, and `[]` if it was complete.

use super::evaluation::{OpenTable, check_table_space};
use crate::globals::{global, set_global};
use crate::machine::traverse::term_variables;
use crate::machine::variant::{Encoder, KeptVariant, Variant, Variants, decode_all};
use crate::machine::{Fallible, Machine};
use crate::tables::conditions::{Condition, Conditions, Literal, Rule, Truth, solve};
use crate::term::{Cell, known};

const DELAYS: &str = "$delays";

/// The list of delayed literals.
#[inline(always)]
pub(super) fn delays(m: &mut Machine) -> Fallible<Cell> {
    if m.control.tabling.has_delayed { stored_delays(m) } else { Ok(Cell::NIL) }
}

#[cold]
fn stored_delays(m: &mut Machine) -> Fallible<Cell> {
    let name = m.intern(DELAYS);
    Ok(global(m, name)?.map_or(Cell::NIL, Cell::deref))
}

#[inline(always)]
pub(super) fn set_delays(m: &mut Machine, list: Cell) -> Fallible<()> {
    if list == Cell::NIL && !m.control.tabling.has_delayed { Ok(()) } else { store_delays(m, list) }
}

#[cold]
fn store_delays(m: &mut Machine, list: Cell) -> Fallible<()> {
    m.control.tabling.has_delayed = true;
    let name = m.intern(DELAYS);
    set_global(m, name, list)
}

fn qualified_call(m: &mut Machine, call: &Variant) -> Fallible<Cell> {
    let parts = decode_all(m, call)?;
    Ok(m.new_compound(known::COLON, &parts))
}

/// Delays the `answer` of a table, by its number and as a template has it, or else the negation.
#[cold]
pub(super) fn delay(
    m: &mut Machine,
    call: &KeptVariant,
    position: Option<usize>,
    answer: Option<(usize, Cell)>,
) -> Fallible<()> {
    let (general, goal) = (qualified_call(m, call)?, qualified_call(m, call)?);
    if let Some((_, template)) = answer {
        for (index, variable) in term_variables(m, goal).into_iter().enumerate() {
            m.unify(variable, template.arguments()[index]);
        }
    }
    let [table, number] = [position, answer.map(|it| it.0)]
        .map(|it| it.map_or(Cell::NIL, |it| Cell::small(it as i64)));
    let (literal, earlier) = (m.new_named("$delay", &[table, number, general, goal]), delays(m)?);
    let list = m.new_cons(literal, earlier);
    set_delays(m, list)
}

/// Adds an answer that has been found with some `delays`, or without any for a table that has
/// conditional answers. The encoder has its `values`.
#[cold]
pub(super) fn add_conditional_answer(
    m: &mut Machine,
    encoder: &mut Encoder,
    position: usize,
    values: &[Cell],
    delays: Cell,
) -> Fallible<()> {
    let (hash, table) = (encoder.variant().hash(), &mut m.control.tabling.open[position]);
    let known = table.find(hash, encoder.variant());
    let number = known.unwrap_or(table.answers.len());
    if known.is_none() {
        m.control.tabling.add_answer(position, hash, encoder.variant());
    } else if !table.is_conditional(number) {
        return Ok(());
    }
    if delays == Cell::NIL {
        m.control.tabling.open[position].conditions.get_or_insert_default().remove(&number);
        return check_table_space(m);
    }
    let literals = m.expect_list(delays)?.into_iter().map(literal_of).collect();
    encoder.encode(m, &[values, &[delays]].concat())?;
    let condition = Condition { literals, terms: encoder.variant().into() };
    let bytes = size_of::<Condition>() + 2 * size_of_val(&*condition.terms);
    let all = m.control.tabling.open[position].conditions.get_or_insert_default();
    let own = all.entry(number).or_default();
    // One that comes again nearly always does so at once.
    if !own.iter().rev().take(4).any(|other| *other.terms == *condition.terms) {
        own.push(condition);
        m.control.tabling.charge(position, bytes);
    }
    check_table_space(m)
}

fn literal_of(term: Cell) -> Literal {
    let part =
        |index: usize| Some(term.deref().arguments().get(index)?.deref().as_small()? as usize);
    match (part(0), part(1)) {
        (Some(table), Some(number)) => Literal::Answer(table, number),
        (Some(table), None) => Literal::Negation(table),
        (None, _) => Literal::Undefined,
    }
}

/// Decides the conditional answers of a complete component, whose first table has this position.
/// The false ones go, and the undefined ones keep the literals that are undefined too.
#[cold]
pub(super) fn settle(tables: &mut [OpenTable], first: usize) {
    // The propositions are one that is undefined, that each table has an answer, and the conditional answers.
    const UNDEFINED: usize = 0;
    let conditional = tables.iter().enumerate().flat_map(|(table, it)| {
        it.conditions.iter().flat_map(|it| it.keys()).map(move |&number| (first + table, number))
    });
    let (answers, count) = (Vec::from_iter(conditional), tables.len());
    let of_answer = |answer| answers.binary_search(&answer).ok().map(|it| 1 + count + it);
    let of_table =
        |table: usize| table.checked_sub(first).filter(|&it| it < count).map(|it| 1 + it);
    // Each literal is a proposition and a sign, unless it is an answer that has become unconditional.
    let signed = |literal| match literal {
        Literal::Answer(table, number) => of_answer((table, number)).map(|it| (it, true)),
        Literal::Negation(table) => Some((of_table(table).unwrap_or(UNDEFINED), false)),
        Literal::Undefined => Some((UNDEFINED, true)),
        Literal::Settled => None,
    };
    let rule = |head, body: &[(usize, bool)]| {
        let with_sign = |sign| body.iter().filter(|it| it.1 == sign).map(|it| it.0).collect();
        Rule { head, positive: with_sign(true), negative: with_sign(false) }
    };
    let mut rules = vec![rule(UNDEFINED, &[(UNDEFINED, false)])];
    for (index, table) in tables.iter().enumerate() {
        rules.extend(table.has_true_answer().then(|| rule(1 + index, &[])));
        for (&number, conditions) in table.conditions.iter().flat_map(|it| it.iter()) {
            let head = of_answer((first + index, number)).expect("it is conditional");
            rules.push(rule(1 + index, &[(head, true)]));
            for condition in conditions {
                rules.push(rule(
                    head,
                    &Vec::from_iter(condition.literals.iter().copied().filter_map(signed)),
                ));
            }
        }
    }
    let model = solve(1 + count + answers.len(), &rules);
    let truth_of = |literal| match signed(literal).map(|(it, sign)| (model[it], sign)) {
        Some((Truth::Undefined, _)) => Truth::Undefined,
        Some((Truth::True, false) | (Truth::False, true)) => Truth::False,
        _ => Truth::True,
    };
    for (index, table) in tables.iter_mut().enumerate() {
        keep_possible_answers(table, first + index, &truth_of);
    }
}

fn keep_possible_answers(
    table: &mut OpenTable,
    position: usize,
    truth_of: &dyn Fn(Literal) -> Truth,
) {
    let Some(mut conditions) = table.conditions.take() else { return };
    let (mut answers, mut undefined) = (Variants::default(), Conditions::new());
    for number in 0..table.answers.len() {
        match truth_of(Literal::Answer(position, number)) {
            Truth::False => continue,
            Truth::True => {}
            Truth::Undefined => {
                let mut own = conditions.remove(&number).unwrap_or_default();
                own.retain(|it| it.literals.iter().all(|&it| truth_of(it) != Truth::False));
                for literal in own.iter_mut().flat_map(|it| &mut it.literals) {
                    let holds = truth_of(*literal) == Truth::True;
                    *literal = if holds { Literal::Settled } else { Literal::Undefined };
                }
                undefined.insert(answers.len(), own);
            }
        }
        answers.push(table.answers.get(number));
    }
    table.answers = answers;
    table.conditions = (!undefined.is_empty()).then(|| undefined.into());
}
