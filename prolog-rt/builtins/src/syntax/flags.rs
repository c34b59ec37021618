//! Reading and changing Prolog flags.

use prolog_rt_core::flags::{
    FlagKind, OccursCheck, OnMessage, QuotedText, ReaderFlags, StoredFlag, Unknown,
};
use prolog_rt_core::interface::{Answer, Setting, builtins, name_in};
use prolog_rt_core::limits;
use prolog_rt_core::machine::{
    Context, Event, Exception, Fallible, MAX_PREDICATE_ARITY, Outcome, Outside, Variable,
};
use prolog_rt_core::os::{FAMILY, Facility};
use prolog_rt_core::term::{Atom, Cell, Functor, clamped_count, known};
use prolog_rt_core::text::{Accept, text_of};
use prolog_rt_load as load;
use prolog_rt_syntax::{self as syntax, ReadOptions};

builtins! {
    /// Flag has Value.
    iso nondet State "current_prolog_flag"(Ground, Any) => current_flag;
    /// Gives Flag a new Value.
    iso semidet Settings "set_prolog_flag"(In, In) => set_flag;
    /// Makes a Flag with Value. Options are `type`, `access` and `keep`.
    ext semidet Settings "create_prolog_flag"(In, In, In) => create_flag;
}

/// Where a built-in flag's value is, and how it can change.
#[derive(Clone, Copy)]
enum Flag {
    /// The text of a value that never changes.
    Constant(&'static str),
    Integer(i64),
    /// A choice of which this runtime has only the given one.
    Only(&'static str),
    /// A flag that is kept but steers nothing, and the text of its first value.
    Inert(FlagKind, &'static str),
    /// A field that is false or true, and the names of the two.
    Switch(fn(&mut Context) -> &mut bool, [&'static str; 2]),
    Quotes(fn(&mut ReaderFlags) -> &mut QuotedText),
    Escapes,
    OnMessage(fn(&mut Context) -> &mut OnMessage),
    Debug,
    Unknown,
    OccursCheck,
    StackLimit,
    Arguments,
    Process,
    /// Whether the host allows any. A program may set it, to no effect.
    Threads,
}

const BOOLEAN: [&str; 2] = ["false", "true"];
const ON_OFF: [&str; 2] = ["off", "on"];
const UNKNOWN: &[(&str, Unknown)] =
    &[("error", Unknown::Error), ("warning", Unknown::Warning), ("fail", Unknown::Fail)];
const OCCURS_CHECK: &[(&str, OccursCheck)] =
    &[("false", OccursCheck::Off), ("true", OccursCheck::Fail), ("error", OccursCheck::Raise)];
const ON_MESSAGE: &[(&str, OnMessage)] =
    &[("print", OnMessage::Print), ("halt", OnMessage::Halt), ("status", OnMessage::Status)];

const COMMON_FLAGS: &[(&str, Flag)] = &[
    ("bounded", Flag::Constant("false")),
    ("max_integer", Flag::Integer(i64::MAX)),
    ("min_integer", Flag::Integer(i64::MIN)),
    ("integer_rounding_function", Flag::Constant("toward_zero")),
    ("unknown", Flag::Unknown),
    ("double_quotes", Flag::Quotes(|flags| &mut flags.double_quotes)),
    ("argv", Flag::Arguments),
    ("stack_limit", Flag::StackLimit),
];

const ISO_FLAGS: &[(&str, Flag)] = &[
    ("max_arity", Flag::Integer(Functor::MAX_ARITY as i64)),
    ("char_conversion", Flag::Switch(|m| &mut m.flags_mut().char_conversion, ON_OFF)),
    ("debug", Flag::Debug),
    ("dialect", Flag::Constant("iso")),
];

const SWI_FLAGS: &[(&str, Flag)] = &[
    ("max_arity", Flag::Constant("unbounded")),
    ("char_conversion", Flag::Switch(|m| &mut m.flags_mut().char_conversion, BOOLEAN)),
    ("debug", Flag::Inert(FlagKind::Boolean, "false")),
    ("dialect", Flag::Constant("swi")),
    ("version", Flag::Integer(90004)),
    ("version_data", Flag::Constant("swi(9, 0, 4, [])")),
    ("back_quotes", Flag::Quotes(|flags| &mut flags.back_quotes)),
    ("character_escapes", Flag::Escapes),
    ("iso", Flag::Switch(|m| &mut m.flags_mut().iso, BOOLEAN)),
    (
        "float_overflow",
        Flag::Switch(|m| &mut m.flags_mut().float_overflow_infinity, ["error", "infinity"]),
    ),
    (
        "float_zero_div",
        Flag::Switch(|m| &mut m.flags_mut().float_zero_div_infinity, ["error", "infinity"]),
    ),
    ("float_undefined", Flag::Switch(|m| &mut m.flags_mut().float_undefined_nan, ["error", "nan"])),
    ("on_error", Flag::OnMessage(|m| &mut m.flags_mut().on_error)),
    ("on_warning", Flag::OnMessage(|m| &mut m.flags_mut().on_warning)),
    ("float_underflow", Flag::Only("ignore")),
    ("float_rounding", Flag::Only("to_nearest")),
    ("float_format", Flag::Only("''")),
    ("float_max", Flag::Constant("1.7976931348623157e308")),
    ("float_min", Flag::Constant("2.2250738585072014e-308")),
    ("prefer_rationals", Flag::Switch(|m| &mut m.flags_mut().prefer_rationals, BOOLEAN)),
    ("rational_syntax", Flag::Only("compatibility")),
    ("occurs_check", Flag::OccursCheck),
    ("character_escapes_unicode", Flag::Only("true")),
    ("var_prefix", Flag::Only("false")),
    (
        "allow_variable_name_as_functor",
        Flag::Switch(|m| &mut m.flags_mut().variable_functors, BOOLEAN),
    ),
    ("threads", Flag::Threads),
    ("max_tagged_integer", Flag::Integer(prolog_rt_core::term::MAX_SMALL)),
    ("min_tagged_integer", Flag::Integer(prolog_rt_core::term::MIN_SMALL)),
    ("max_procedure_arity", Flag::Integer(MAX_PREDICATE_ARITY as i64)),
    ("max_char_code", Flag::Integer(char::MAX as i64)),
    ("address_bits", Flag::Integer(usize::BITS as i64)),
    (FAMILY, Flag::Constant("true")),
    ("os_argv", Flag::Process),
    ("pid", Flag::Process),
    ("executable", Flag::Process),
    ("cpu_count", Flag::Process),
    ("encoding", Flag::Inert(FlagKind::Atom, "utf8")),
    ("optimise", Flag::Inert(FlagKind::Boolean, "false")),
    ("prolog2rs", Flag::Inert(FlagKind::Atom, "true")),
    ("autoload", Flag::Inert(FlagKind::Atom, "true")),
    ("agc_margin", Flag::Inert(FlagKind::Integer, "10000")),
    ("gc", Flag::Inert(FlagKind::Boolean, "true")),
    ("last_call_optimisation", Flag::Inert(FlagKind::Boolean, "true")),
    ("generate_debug_info", Flag::Inert(FlagKind::Boolean, "true")),
    ("verbose", Flag::Inert(FlagKind::Atom, "silent")),
    ("table_space", Flag::Inert(FlagKind::Integer, "1073741824")),
];

fn builtin_flags(m: &Context) -> impl Iterator<Item = (&'static str, Flag)> + use<> {
    let own = if m.dialect().is_strict() { ISO_FLAGS } else { SWI_FLAGS };
    let is_here = |flag: &(&str, Flag)| Facility::Processes.is_present() || flag.0 != "pid";
    COMMON_FLAGS.iter().chain(own).copied().filter(is_here)
}

fn builtin_flag(m: &Context, name: Atom) -> Option<Flag> {
    let name = m.text(name);
    builtin_flags(m).find(|(known, _)| *known == &*name).map(|(_, flag)| flag)
}

/// The module in front of a flag's name, or else the source module, and the name.
fn in_module(m: &Context, flag: Cell) -> (Atom, Cell) {
    let module = load::source_module(m);
    if m.dialect().is_strict() { (module, flag) } else { m.strip_module(module, flag) }
}

fn current_flag(m: &mut Context, [flag, value]: [Cell; 2], tried: u64) -> Fallible<Answer> {
    let (module, flag) = in_module(m, flag);
    let (name, next) = if flag.is_var() {
        let mut names: Vec<Atom> = builtin_flags(m).map(|(name, _)| m.intern(name)).collect();
        let stored = m.flags().stored_names();
        names.extend(stored.filter(|&name| builtin_flag(m, name).is_none()));
        (names[tried as usize], Some(tried + 1).filter(|&next| next < names.len() as u64))
    } else {
        (m.expect_atom(flag)?, None)
    };
    if m.observer().is_some() {
        observe_reading(m, name);
    }
    let found = match value_of(m, module, name)? {
        Some(current) => m.unify(flag, Cell::atom(name)) && m.unify(value, current),
        None if m.dialect().is_strict() => return Err(m.domain_error("prolog_flag", flag)),
        None => false,
    };
    Ok(Answer { found, next })
}

fn observe_reading(m: &mut Context, name: Atom) {
    let event = match &*m.text(name) {
        "argv" | "os_argv" => Event::Asks(Outside::Arguments),
        "pid" | "executable" => Event::Asks(Outside::Environment),
        "stack_limit" | "cpu_count" | "address_bits" | "unix" | "wasm" | "windows" => {
            Event::Asks(Outside::Platform)
        }
        _ => Event::Read(Variable::Flag(name)),
    };
    m.observe(event);
}

fn value_of(m: &mut Context, module: Atom, name: Atom) -> Fallible<Option<Cell>> {
    if let Some(stored) = m.flags().stored(name) {
        return match stored.atom {
            Some(atom) => Ok(Some(Cell::atom(atom))),
            None => m.unflatten(&stored.value.clone(), &[]).map(Some),
        };
    }
    let Some(flag) = builtin_flag(m, name) else { return Ok(None) };
    Ok(Some(match flag {
        Flag::Constant(text) | Flag::Only(text) | Flag::Inert(_, text) => {
            if text.bytes().all(|byte| byte.is_ascii_lowercase()) {
                return Ok(Some(m.atom(text)));
            }
            return Ok(syntax::parse_term(m, text, &ReadOptions::default())?.map(|read| read.term));
        }
        Flag::Integer(value) => m.new_int(value),
        Flag::Switch(field, names) => {
            let is_on = *field(m);
            m.atom(names[usize::from(is_on)])
        }
        Flag::Quotes(field) => {
            let current = *field(&mut load::reader_flags(m, module));
            m.atom(name_in(QuotedText::NAMES, current))
        }
        Flag::Escapes => {
            m.atom(BOOLEAN[usize::from(load::reader_flags(m, module).character_escapes)])
        }
        Flag::OnMessage(field) => {
            let current = *field(m);
            m.atom(name_in(ON_MESSAGE, current))
        }
        Flag::Debug => m.atom(ON_OFF[0]),
        Flag::Unknown => m.atom(name_in(UNKNOWN, m.unknown_action(module))),
        Flag::OccursCheck => m.atom(name_in(OCCURS_CHECK, m.flags().occurs_check())),
        Flag::StackLimit => m.new_int(m.stack_limit() as i64),
        Flag::Arguments => atom_list(m, &m.flags().argv.clone()),
        Flag::Threads => m.atom(BOOLEAN[usize::from(m.watch().thread_limit() > 0)]),
        Flag::Process => process_flag(m, &m.text(name)),
    }))
}

fn atom_list(m: &mut Context, texts: &[String]) -> Cell {
    let atoms: Vec<Cell> = texts.iter().map(|text| m.atom(text)).collect();
    m.new_list(&atoms)
}

fn process_flag(m: &mut Context, name: &str) -> Cell {
    match name {
        "pid" => Cell::small(std::process::id().into()),
        "cpu_count" => {
            Cell::small(std::thread::available_parallelism().map_or(1, |n| n.get() as i64))
        }
        "executable" => m.atom(&std::env::current_exe().unwrap_or_default().to_string_lossy()),
        _ => {
            let words = std::env::args_os().map(|word| word.to_string_lossy().into_owned());
            atom_list(m, &words.collect::<Vec<_>>())
        }
    }
}

fn set_flag(m: &mut Context, [flag, value]: [Cell; 2]) -> Outcome {
    if value.is_var() {
        return Err(m.instantiation_error());
    }
    let (module, flag) = in_module(m, flag);
    let name = m.expect_atom(flag)?;
    let (text, is_strict) = (m.text(name), m.dialect().is_strict());
    let stored = m.flags().stored(name).map(|stored| (stored.kind, stored.read_only));
    let in_dialect =
        |m: &mut Context, error| if is_strict { bad_value(m, flag, value) } else { error };
    let result = match (builtin_flag(m, name), stored) {
        (Some(Flag::Constant(_) | Flag::Integer(_) | Flag::Process), _) | (_, Some((_, true))) => {
            return Err(m.permission_error("modify", "flag", flag));
        }
        (Some(Flag::Only(_)), _) if value_of(m, module, name)? == Some(value) => Ok(()),
        (Some(Flag::Only(_)), _) => Err(bad_value(m, flag, value)),
        (Some(Flag::Switch(field, names)), _) => {
            let is_on = match names {
                BOOLEAN => m.expect_boolean(value),
                [off, on] => m.expect_choice(value, &text, &[(off, false), (on, true)]),
            };
            is_on.map(|is_on| *field(m) = is_on)
        }
        (Some(Flag::Quotes(field)), _) => {
            let kind = m.expect_choice(value, &text, QuotedText::NAMES);
            kind.map(|kind| change_reader_flags(m, module, |flags| *field(flags) = kind))
        }
        (Some(Flag::Escapes), _) => {
            let is_on = m.expect_boolean(value);
            is_on.map(|is_on| change_reader_flags(m, module, |it| it.character_escapes = is_on))
        }
        (Some(Flag::OnMessage(field)), _) => {
            m.expect_choice(value, &text, ON_MESSAGE).map(|action| *field(m) = action)
        }
        (Some(Flag::Debug), _) => m
            .expect_choice(value, &text, &ON_OFF.map(|name| (name, ())))
            .and_then(|()| store(m, name, value, FlagKind::Atom, false)),
        (Some(Flag::Unknown), _) => m
            .expect_choice(value, &text, UNKNOWN)
            .map(|action| m.set_unknown_action(module, action)),
        (Some(Flag::OccursCheck), _) => {
            m.expect_choice(value, &text, OCCURS_CHECK).map(|check| m.set_occurs_check(check))
        }
        (Some(Flag::Threads), _) => m.expect_boolean(value).map(drop),
        (Some(Flag::StackLimit), _) => set_stack_limit(m, value),
        (Some(Flag::Arguments), _) => set_arguments(m, value),
        (Some(Flag::Inert(kind, _)), _) | (None, Some((kind, _))) => {
            store(m, name, value, kind, false)
        }
        (None, None) if is_strict => return Err(m.domain_error("prolog_flag", flag)),
        (None, None) => store(m, name, value, kind_of(m, value), false),
    };
    result.map(|()| true).map_err(|error| in_dialect(m, error))
}

fn change_reader_flags(m: &mut Context, module: Atom, change: impl FnOnce(&mut ReaderFlags)) {
    let mut flags = load::reader_flags(m, module);
    change(&mut flags);
    load::set_reader_flags(m, module, flags);
}

fn bad_value(m: &mut Context, flag: Cell, value: Cell) -> Exception {
    let pair = m.new_compound(known::PLUS, &[flag, value]);
    m.domain_error("flag_value", pair)
}

fn set_stack_limit(m: &mut Context, value: Cell) -> Fallible<()> {
    let bytes = clamped_count(m.expect_clamped(value)?);
    let bytes = bytes.ok_or_else(|| m.type_error("not_less_than_zero", value))?;
    m.set_stack_limit(bytes);
    Ok(())
}

fn set_arguments(m: &mut Context, list: Cell) -> Fallible<()> {
    let words = m.expect_list(list)?.into_iter();
    let words = words.map(|word| Ok(text_of(m, word, Accept::ATOMIC)?.to_string()));
    m.flags_mut().argv = words.collect::<Fallible<_>>()?;
    Ok(())
}

fn kind_of(m: &Context, value: Cell) -> FlagKind {
    match value.as_atom().map(|atom| m.text(atom)).as_deref() {
        Some("true" | "false") => FlagKind::Boolean,
        Some(_) if value != Cell::NIL => FlagKind::Atom,
        _ if value.is_integer() => FlagKind::Integer,
        _ if value.is_float() => FlagKind::Float,
        _ => FlagKind::Term,
    }
}

fn store(
    m: &mut Context,
    name: Atom,
    value: Cell,
    kind: FlagKind,
    read_only: bool,
) -> Fallible<()> {
    let value = match kind {
        FlagKind::Boolean => {
            Cell::atom(if m.expect_boolean(value)? { known::TRUE } else { known::FALSE })
        }
        FlagKind::Atom if !value.is_atom() => return Err(m.expected("atom", value)),
        FlagKind::Integer if !value.is_integer() => return Err(m.expected("integer", value)),
        FlagKind::Float if !value.is_number() => return Err(m.expected("float", value)),
        _ => value,
    };
    let (atom, value) = (value.as_atom(), m.flatten(value)?.0);
    // A program must be able to shrink a flag when storage is full.
    if m.flags().stored(name).is_none_or(|old| old.value.weight() < value.weight()) {
        limits::check_storage(m)?;
    }
    m.flags_mut().store(StoredFlag { name, value, atom, kind, read_only });
    Ok(())
}

fn create_flag(m: &mut Context, [flag, value, options]: [Cell; 3]) -> Outcome {
    let name = m.expect_atom(flag)?;
    let (mut kind, mut read_only, mut keep) = (kind_of(m, value), false, false);
    for setting in Setting::list(m, options, "prolog_flag_option")? {
        match &*setting.name {
            "type" => {
                use FlagKind::{Atom, Boolean, Float, Integer, Term};
                let kinds = [
                    ("boolean", Boolean),
                    ("atom", Atom),
                    ("integer", Integer),
                    ("float", Float),
                    ("term", Term),
                ];
                kind = setting.choice(m, &kinds)?;
            }
            "access" => {
                read_only = setting.choice(m, &[("read_write", false), ("read_only", true)])?;
            }
            "keep" => keep = setting.boolean(m)?,
            _ => setting.unknown(m)?,
        }
    }
    if keep && value_of(m, known::USER, name)?.is_some() {
        return Ok(true);
    }
    if builtin_flag(m, name).is_some() || value.is_var() {
        return set_flag(m, [flag, value]);
    }
    store(m, name, value, kind, read_only).map(|()| true)
}
