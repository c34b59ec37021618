//! Operators and character conversions.

use prolog_rt_core::interface::{Answer, builtins};
use prolog_rt_core::limits;
use prolog_rt_core::machine::{Context, Fallible, Outcome};
use prolog_rt_core::term::{Atom, Cell, ListShape, known};
use prolog_rt_load as load;
use prolog_rt_syntax::{Fixity, MAX_PRIORITY, Operator, Operators, Specifier};

builtins! {
    /// Makes Names operators of that Priority and Type. Priority 0 removes them.
    iso semidet Settings "op"(In, In, In) => |m, arguments| op(m, None, arguments);
    /// As `op/3`, for a module.
    ext semidet Settings "$op"(In, In, In, In) =>
        |m, [module, arguments @ ..]: [Cell; 4]| op(m, module.as_atom(), arguments);
    /// Name is an operator of that Priority and Type.
    iso nondet State "current_op"(Int, Ground, Bound) => current_op;
    /// Has `read_term/2` take the unquoted character From as To, if the flag of this name is on.
    iso semidet Settings "char_conversion"(In, In) => char_conversion;
    /// The character From is read as To.
    iso nondet State "current_char_conversion"(Ground, Ground) => current_char_conversion;
}

/// The lowest priority that `|` can have.
const LOWEST_BAR_PRIORITY: u16 = 1001;

fn op(m: &mut Context, module: Option<Atom>, [priority, specifier, names]: [Cell; 3]) -> Outcome {
    let (module, names) = unqualified(m, module, names);
    if priority.is_var() || specifier.is_var() || ListShape::of(names).tail.is_var() {
        return Err(m.instantiation_error());
    }
    let is_one = names.is_atom() && names != Cell::NIL;
    let items = if is_one { vec![names] } else { m.expect_list(names)? };
    let mut names = Vec::new();
    for item in items {
        let (module, name) = unqualified(m, module, item);
        names.push((module, m.expect_atom(name)?));
    }
    m.expect_clamped(priority)?;
    m.expect_atom(specifier)?;
    let operator =
        Operator { priority: priority_of(m, priority)?, specifier: specifier_of(m, specifier)? };
    for &(_, name) in &names {
        check_permission(m, name, operator)?;
    }
    for (module, name) in names {
        // A library is loaded whole, however full the engine is.
        if m.watch().open_libraries == 0 && !m.part::<Operators>().knows(&m.text(name)) {
            limits::check_storage(m)?;
        }
        load::define_operator(m, module, &m.text(name), operator);
    }
    Ok(true)
}

/// The module in front of a name, or else `module`, and the name.
fn unqualified(m: &Context, module: Option<Atom>, name: Cell) -> (Option<Atom>, Cell) {
    match m.strip_module(known::USER, name) {
        (given, plain) if plain != name && !m.dialect().is_strict() => (Some(given), plain),
        _ => (module, name),
    }
}

fn priority_of(m: &mut Context, term: Cell) -> Fallible<u16> {
    let priority = term.as_small().and_then(|value| u16::try_from(value).ok());
    priority.filter(|&p| p <= MAX_PRIORITY).ok_or_else(|| m.domain_error("operator_priority", term))
}

fn specifier_of(m: &mut Context, term: Cell) -> Fallible<Specifier> {
    let specifier = term.as_atom().and_then(|name| Specifier::from_name(&m.text(name)));
    specifier.ok_or_else(|| m.domain_error("operator_specifier", term))
}

fn check_permission(m: &mut Context, name: Atom, operator: Operator) -> Fallible<()> {
    let text = m.text(name);
    let (fixity, existing) = (operator.specifier.fixity(), m.part::<Operators>().get(&text));
    let is_refused = match &*text {
        "," => return Err(m.permission_error("modify", "operator", Cell::atom(name))),
        "|" => fixity != Fixity::Infix || (1..LOWEST_BAR_PRIORITY).contains(&operator.priority),
        _ if !m.dialect().is_strict() => false,
        "[]" | "{}" => true,
        _ if operator.priority == 0 => false,
        _ => match fixity {
            Fixity::Prefix => false,
            Fixity::Infix => existing.postfix.is_some(),
            Fixity::Postfix => existing.infix.is_some(),
        },
    };
    if is_refused {
        Err(m.permission_error("create", "operator", Cell::atom(name)))
    } else {
        Ok(())
    }
}

fn current_op(
    m: &mut Context,
    [priority, specifier, name]: [Cell; 3],
    tried: u64,
) -> Fallible<Answer> {
    let ((module, name), is_strict) = (unqualified(m, None, name), m.dialect().is_strict());
    if !is_strict && !priority.is_var() {
        m.expect_clamped(priority)?;
    }
    if !specifier.is_var() {
        m.expect_atom(specifier)?;
    }
    let wanted_priority = (!priority.is_var()).then(|| priority_of(m, priority)).transpose()?;
    let wanted_specifier = (!specifier.is_var()).then(|| specifier_of(m, specifier)).transpose()?;
    let wanted_name = (!name.is_var()).then(|| m.expect_atom(name)).transpose()?;
    let wanted_name = wanted_name.map(|name| m.text(name));

    // Places in the table never change, so `op/3` between two answers disturbs nothing.
    let table = load::operators_of(m, module);
    let mut matches = table.entries_from(tried as usize, wanted_name.as_deref()).filter(|entry| {
        wanted_priority.is_none_or(|wanted| wanted == entry.2.priority)
            && wanted_specifier.is_none_or(|wanted| wanted == entry.2.specifier)
    });
    let Some((_, text, operator)) = matches.next() else {
        return Ok(Answer { found: false, next: None });
    };
    let (specifier_name, text) = (m.atom(operator.specifier.name()), m.atom(text));
    let found = m.unify(priority, Cell::small(operator.priority.into()))
        && m.unify(specifier, specifier_name)
        && m.unify(name, text);
    Ok(Answer { found, next: matches.next().map(|(place, ..)| place as u64) })
}

fn char_conversion(m: &mut Context, [from, to]: [Cell; 2]) -> Outcome {
    if from.is_var() || to.is_var() {
        return Err(m.instantiation_error());
    }
    let mut character = |term| match m.char_of_atom(term) {
        Some(c) => Ok(c),
        None if m.dialect().is_strict() => Err(m.representation_error("character")),
        None => Err(m.type_error("character", term)),
    };
    let (from, to) = (character(from)?, character(to)?);
    m.flags_mut().char_conversions.insert(from, to);
    Ok(true)
}

/// Enumerates Latin-1, and the other characters that have been given a conversion.
fn current_char_conversion(m: &mut Context, [from, to]: [Cell; 2], tried: u64) -> Fallible<Answer> {
    if let Some(bad) = [from, to].into_iter().find(|&c| !c.is_var() && m.char_of_atom(c).is_none())
    {
        return Err(m.type_error("character", bad));
    }
    let conversions = &m.flags().char_conversions;
    let (source, next) = match m.char_of_atom(from) {
        Some(source) => (source, None),
        None => {
            let source = char::from_u32(tried as u32).expect("the last try gave a character");
            let later = conversions.keys().copied().filter(|&c| c > source).min();
            (source, if tried < 0xff { Some(tried + 1) } else { later.map(u64::from) })
        }
    };
    let target = conversions.get(&source).copied().unwrap_or(source);
    let (source, target) = (m.char_atom(source), m.char_atom(target));
    Ok(Answer { found: m.unify(from, source) && m.unify(to, target), next })
}
