//! Writing terms.

use prolog_rt_core::interface::{Setting, builtins};
use prolog_rt_core::machine::{Context, Fallible, Outcome};
use prolog_rt_core::stream::{self, StreamId, output_stream};
use prolog_rt_core::term::{Cell, ListShape, known};
use prolog_rt_load as load;
use prolog_rt_syntax::{
    self as syntax, Attributes, ListStyle, MAX_PRIORITY, WriteOptions, is_variable_name,
};

builtins! {
    /// Writes Term with operators and without quotes.
    iso semidet Stream "write"(In) =>
        |m, [term]: [Cell; 1]| write(m, None, term, WriteOptions::plain());
    /// Writes Term to Stream with operators and without quotes.
    iso semidet Stream "write"(In, In) =>
        |m, [to, term]: [Cell; 2]| write(m, Some(to), term, WriteOptions::plain());
    /// Writes Term so that it can be read back.
    iso semidet Stream "writeq"(In) =>
        |m, [term]: [Cell; 1]| write(m, None, term, WriteOptions::quoted());
    /// Writes Term to Stream so that it can be read back.
    iso semidet Stream "writeq"(In, In) =>
        |m, [to, term]: [Cell; 2]| write(m, Some(to), term, WriteOptions::quoted());
    /// Writes Term so that it can be read back whatever the operators.
    iso semidet Stream "write_canonical"(In) =>
        |m, [term]: [Cell; 1]| write(m, None, term, WriteOptions::canonical());
    /// Writes Term to Stream so that it can be read back whatever the operators.
    iso semidet Stream "write_canonical"(In, In) =>
        |m, [to, term]: [Cell; 2]| write(m, Some(to), term, WriteOptions::canonical());
    /// Writes Term with quotes, leaving to `portray/1` the parts that it wants.
    ext semidet Calls "print"(In) =>
        |m, [term]: [Cell; 1]| write(m, None, term, WriteOptions::print());
    /// Writes Term to Stream with quotes, leaving to `portray/1` the parts that it wants.
    ext semidet Calls "print"(In, In) =>
        |m, [to, term]: [Cell; 2]| write(m, Some(to), term, WriteOptions::print());
    /// Writes Term and a newline.
    ext semidet Stream "writeln"(In) => |m, [term]: [Cell; 1]| write_line(m, None, term);
    /// Writes Term and a newline to Stream.
    ext semidet Stream "writeln"(In, In) =>
        |m, [to, term]: [Cell; 2]| write_line(m, Some(to), term);
    /// Writes Term as Options say.
    iso semidet Calls "write_term"(In, In) =>
        |m, [term, options]: [Cell; 2]| write_term(m, None, term, options);
    /// Writes Term to Stream as Options say.
    iso semidet Calls "write_term"(In, In, In) =>
        |m, [to, term, options]: [Cell; 3]| write_term(m, Some(to), term, options);
    /// Length is the number of characters that `write_term/2` writes for Term with Options.
    ext semidet Calls "write_length"(In, Int, In) => write_length;
}

fn write(m: &mut Context, to: Option<Cell>, term: Cell, mut options: WriteOptions) -> Outcome {
    let stream = output_stream(m, to)?;
    if options.quoted {
        options.widest = stream::stream(m, stream)?.encoding.widest();
    }
    write_to(m, stream, term, &options)
}

fn write_line(m: &mut Context, to: Option<Cell>, term: Cell) -> Outcome {
    let stream = output_stream(m, to)?;
    write_to(m, stream, term, &WriteOptions::plain())?;
    stream::write_text(m, stream, "\n").map(|()| true)
}

fn write_to(m: &mut Context, stream: StreamId, term: Cell, options: &WriteOptions) -> Outcome {
    match term.as_atom() {
        Some(atom) if !options.quoted => stream::write_text(m, stream, &m.text(atom))?,
        _ => {
            let text = syntax::term_text(m, term, options)?;
            stream::write_text(m, stream, &text)?;
        }
    }
    Ok(true)
}

fn write_term(m: &mut Context, to: Option<Cell>, term: Cell, options: Cell) -> Outcome {
    let stream = output_stream(m, to)?;
    let defaults = WriteOptions {
        widest: stream::stream(m, stream)?.encoding.widest(),
        ..WriteOptions::default()
    };
    let text = term_text_with(m, term, options, defaults)?;
    stream::write_text(m, stream, &text).map(|()| true)
}

fn write_length(m: &mut Context, [term, length, options]: [Cell; 3]) -> Outcome {
    let mut limit = i64::MAX;
    for setting in Setting::list(m, options, "write_option")? {
        if &*setting.name == "max_length" {
            limit = setting.integer(m)?;
        }
    }
    // Each level takes a character, so what lies deeper than the limit cannot change the answer.
    let max_depth = u32::try_from(limit.saturating_add(1)).ok();
    let defaults = WriteOptions { max_depth, ..WriteOptions::default() };
    let count = term_text_with(m, term, options, defaults)?.chars().count() as i64;
    Ok(count <= limit && m.unify(length, Cell::small(count)))
}

/// The text of `term` under a list of `write_term/2` options, which override `options`.
pub(crate) fn term_text_with(
    m: &mut Context,
    term: Cell,
    list: Cell,
    mut options: WriteOptions,
) -> Fallible<String> {
    let mut newline = false;
    for setting in Setting::list(m, list, "write_option")? {
        match &*setting.name {
            "max_length" => drop(setting.integer(m)?),
            "nl" => newline = setting.boolean(m)?,
            _ => apply(m, &setting, &mut options)?,
        }
    }
    let mut text = syntax::term_text(m, term, &options)?;
    text.extend(if newline { Some('\n') } else { options.full_stop.then_some(' ') });
    Ok(text)
}

fn apply(m: &mut Context, setting: &Setting, options: &mut WriteOptions) -> Fallible<()> {
    match &*setting.name {
        "quoted" => options.quoted = setting.boolean(m)?,
        "ignore_ops" => options.ignore_ops = setting.boolean(m)?,
        "numbervars" => options.number_vars = setting.boolean(m)?,
        "quote_non_ascii" => options.quote_non_ascii = setting.boolean(m)?,
        "fullstop" => options.full_stop = setting.boolean(m)?,
        "character_escapes_unicode" => options.unicode_escapes = setting.boolean(m)?,
        "portray" | "portrayed" => {
            options.portray = setting.boolean(m)?;
            options.number_vars |= options.portray;
        }
        "portray_goal" if setting.value.is_callable() => options.portray_goal = Some(setting.value),
        "portray_goal" => return Err(m.expected("callable", setting.value)),
        "dotlists" if setting.boolean(m)? => options.lists = ListStyle::Dots,
        "no_lists" if setting.boolean(m)? => options.lists = ListStyle::Functor,
        "cycles" | "dotlists" | "no_lists" => drop(setting.boolean(m)?),
        "max_depth" => {
            options.max_depth = u32::try_from(setting.integer(m)?).ok().filter(|&depth| depth > 0);
        }
        "priority" => {
            let priority = u16::try_from(setting.integer(m)?).ok().filter(|&p| p <= MAX_PRIORITY);
            options.priority =
                priority.ok_or_else(|| m.domain_error("operator_priority", setting.value))?;
        }
        "spacing" => {
            let choices = [("standard", false), ("next_argument", true)];
            options.spaced_arguments = setting.choice(m, &choices)?;
        }
        "attributes" => {
            use Attributes::{Dots, Ignore, Write};
            let choices = [("ignore", Ignore), ("dots", Dots), ("write", Write), ("portray", Dots)];
            options.attributes = setting.choice(m, &choices)?;
        }
        "module" if !m.dialect().is_strict() => {
            let module = m.expect_atom(setting.value)?;
            options.operators = Some(load::operators_of(m, Some(module)));
        }
        "variable_names" => name_variables(m, setting, options)?,
        _ => setting.unknown(m)?,
    }
    Ok(())
}

/// Of several names for one variable, the first counts.
fn name_variables(m: &mut Context, setting: &Setting, options: &mut WriteOptions) -> Fallible<()> {
    if ListShape::of(setting.value).tail.is_var() {
        return Err(m.instantiation_error());
    }
    options.variable_names.clear();
    for pair in m.expect_list(setting.value).map_err(|error| setting.fault(m, error))? {
        let [name, variable] = pair.args_of(known::EQUALS).unwrap_or([pair; 2]).map(Cell::deref);
        if name.is_var() {
            return Err(m.instantiation_error());
        }
        let Some(atom) = name.as_atom().filter(|_| name != pair) else {
            let error =
                m.type_error(if name == pair { "variable_assignment" } else { "atom" }, name);
            return Err(setting.fault(m, error));
        };
        if variable.is_var() {
            if !m.dialect().is_strict() && !is_variable_name(&m.text(atom)) {
                return Err(m.domain_error("variable_name", name));
            }
            options.variable_names.entry(variable).or_insert(atom);
        }
    }
    Ok(())
}
