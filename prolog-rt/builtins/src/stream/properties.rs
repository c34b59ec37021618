//! stream_property/2 and set_stream/2.

use prolog_rt_core::interface::{Setting, builtins, name_in};
use prolog_rt_core::limits;
use prolog_rt_core::machine::{Action, Context, Event, Fallible, Outcome, Outside};
use prolog_rt_core::stream::{
    self, Buffering, EofAction, Stream, StreamId, Streams, any_stream, flush_stream, stream_term,
};
use prolog_rt_core::term::{Cell, View, known};

use super::position::position_term;
use super::selection::expect_stream_term;
use super::settings::{
    BUFFERINGS, EOF_ACTIONS, IS_BINARY, MODES, NEWLINES, StreamOption, UNREPRESENTABLE,
};

builtins! {
    /// Pairs lists every `Stream-Property` that is an answer of stream_property/2.
    ext semidet Stream "$stream_properties"(In, In, Ground) => |m: &mut Context, arguments| {
        answers(m, arguments).map_err(|error| m.raised_by(error, "stream_property", 2))
    };
    /// Changes a setting of Stream: an option of open/4, `file_name` or `line_position`.
    ext semidet Stream "set_stream"(In, In) => set_stream;
}

/// The properties that ISO defines come first.
const ISO_PROPERTIES: usize = 10;
const PROPERTIES: &[&str] = &[
    "file_name",
    "mode",
    "input",
    "output",
    "alias",
    "position",
    "end_of_stream",
    "eof_action",
    "reposition",
    "type",
    "file_no",
    "buffer",
    "encoding",
    "bom",
    "newline",
    "representation_errors",
    "tty",
];

fn answers(m: &mut Context, [stream, property, pairs]: [Cell; 3]) -> Outcome {
    let ids = match stream.is_var() {
        true => m.part::<Streams>().list().into_iter().map(|(id, _)| id).collect(),
        false => vec![expect_stream_term(m, stream)?],
    };
    let names = names_matching(m, property)?;
    let mut found = Vec::new();
    for id in ids {
        let term = if stream.is_var() { stream_term(m, id) } else { stream };
        for name in names {
            for answer in properties_named(m, id, name)? {
                if m.without_binding(|m| m.unify(property, answer)) {
                    found.push(m.new_compound(known::MINUS, &[term, answer]));
                }
            }
        }
    }
    m.unify_list(pairs, &found, Cell::NIL)
}

fn names_matching(m: &mut Context, property: Cell) -> Fallible<&'static [&'static str]> {
    let is_iso = m.dialect().is_strict();
    let (name, arity) = match property.view() {
        View::Var(_) => return Ok(if is_iso { &PROPERTIES[..ISO_PROPERTIES] } else { PROPERTIES }),
        View::Atom(name) => (name, 0),
        View::Compound(compound) => (compound.name(), compound.arity()),
        _ => (known::NIL, 0),
    };
    let name = m.text(name);
    let has_arity = arity == usize::from(!matches!(&*name, "input" | "output"));
    match PROPERTIES.iter().find(|&&known| known == &*name && has_arity) {
        Some(known) => Ok(std::slice::from_ref(known)),
        None if is_iso => Err(m.domain_error("stream_property", property)),
        None => Ok(&[]),
    }
}

fn properties_named(m: &mut Context, id: StreamId, name: &str) -> Fallible<Vec<Cell>> {
    let is_strict = m.dialect().is_strict();
    if id.is_standard() && !matches!(name, "alias" | "input" | "output" | "mode") {
        m.observe(Event::Asks(Outside::Platform));
    }
    let stream = stream::stream(m, id)?;
    let values: Vec<Cell> = match name {
        "input" | "output" => {
            let holds = stream.is_input() == (name == "input");
            return Ok(holds.then(|| m.atom(name)).into_iter().collect());
        }
        "alias" => {
            let aliases = m.part::<Streams>().aliases_of(id);
            aliases.iter().map(|alias| m.atom(alias)).collect()
        }
        "file_name" => stream.file_name.clone().iter().map(|name| m.atom(name)).collect(),
        "file_no" => stream.device.descriptor().iter().map(|&n| Cell::small(n.into())).collect(),
        "position" => {
            let position = stream.position;
            vec![position_term(m, position)]
        }
        _ => word_for(stream, name, is_strict).iter().map(|word| m.atom(word)).collect(),
    };
    Ok(values.into_iter().map(|value| m.new_named(name, &[value])).collect())
}

/// The value of a property that has a fixed set of them, if the stream has that property.
fn word_for(stream: &mut Stream, name: &str, is_strict: bool) -> Option<&'static str> {
    Some(match name {
        "mode" => name_in(MODES, stream.mode),
        "end_of_stream" if !stream.is_input() => return None,
        "end_of_stream"
            if stream.past_end && (is_strict || stream.eof_action == EofAction::Error) =>
        {
            "past"
        }
        "end_of_stream" if stream.past_end || stream.is_known_at_end() => "at",
        "end_of_stream" => "not",
        "eof_action" => name_in(EOF_ACTIONS, stream.eof_action),
        "reposition" if stream.repositionable => "true",
        "reposition" => "false",
        "type" => name_in(IS_BINARY, stream.binary),
        "buffer" => match stream.effective_buffering() {
            Buffering::Timed => name_in(BUFFERINGS, Buffering::Line),
            buffering => name_in(BUFFERINGS, buffering),
        },
        "encoding" => stream.encoding.name(),
        "bom" if stream.has_byte_order_mark => "true",
        "newline" => name_in(NEWLINES, stream.newline),
        "representation_errors" => name_in(UNREPRESENTABLE, stream.unrepresentable),
        "tty" if stream.device.is_terminal() => "true",
        _ => return None,
    })
}

fn set_stream(m: &mut Context, [stream, attribute]: [Cell; 2]) -> Outcome {
    let id = any_stream(m, stream)?;
    if attribute.as_compound().is_none() {
        return Err(m.expected("stream_attribute", attribute));
    }
    let setting = Setting::of(m, attribute, "stream_attribute")?;
    if id.is_standard() {
        m.observe(Event::Acts(Action::Configures));
    }
    match (StreamOption::parse(m, &setting)?, &*setting.name) {
        (Some(StreamOption::Alias(alias)), _) => {
            if m.part::<Streams>().with_alias(&alias).is_none() {
                limits::check_storage(m)?;
            }
            m.part_mut::<Streams>().set_alias(&alias, id);
        }
        (Some(setting), _) => {
            flush_stream(m, id)?;
            setting.apply(stream::stream(m, id)?);
        }
        (None, "line_position") => {
            stream::stream(m, id)?.position.column = m.expect_wide_natural(setting.value)?
        }
        // These tune what is automatic here.
        (None, "buffer_size" | "close_on_abort" | "close_on_exec" | "record_position" | "tty") => {}
        (None, _) => return Err(setting.refusal(m)),
    }
    Ok(true)
}
