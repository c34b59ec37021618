//! Every built-in, and the whole runtime as a program's [`Support`].
//!
//! The layers below reach these only through the table of the running program.

use prolog_rt_core::dialect::Dialect;
use prolog_rt_core::emulator::EMULATOR;
use prolog_rt_core::instructions::Semidet;
use prolog_rt_core::interface::{Builtin, find_in};
use prolog_rt_core::machine::Context;
use prolog_rt_core::program::{OpenWorld, Program, Support};
use prolog_rt_core::{database, interpreter};
use {
    prolog_rt_builtins as builtins, prolog_rt_fd as fd, prolog_rt_load as load,
    prolog_rt_syntax as syntax,
};

use crate::host;

/// The whole runtime.
pub static EVERYTHING: Support = Support::open(
    TOPICS,
    OpenWorld {
        load_library: load::load_library,
        autoload_from_index: load::autoload_from_index,
        wake_constraints: fd::wake_constraints,
        deoptimise: Context::deoptimise,
        update_copy_in_context: load::update_copy_in_context,
    },
)
.with(EMULATOR);

/// Every built-in.
const TOPICS: &[&[Builtin]] = &[
    // Terms.
    builtins::unification::BUILTINS,
    builtins::profile::BUILTINS,
    builtins::type_tests::BUILTINS,
    builtins::comparison::BUILTINS,
    builtins::digests::BUILTINS,
    builtins::construction::BUILTINS,
    builtins::dicts::BUILTINS,
    builtins::term_variables::BUILTINS,
    builtins::list_cells::BUILTINS,
    builtins::sorting::BUILTINS,
    // Arithmetic.
    builtins::arithmetic::BUILTINS,
    builtins::integers::BUILTINS,
    // Control and the database.
    interpreter::predicates::BUILTINS,
    builtins::control::clauses::BUILTINS,
    interpreter::inspection::BUILTINS,
    builtins::control::transactions::BUILTINS,
    builtins::control::counters::BUILTINS,
    builtins::control::declarations::BUILTINS,
    builtins::control::wrappers::BUILTINS,
    builtins::control::reflection::BUILTINS,
    builtins::control::proofs::BUILTINS,
    interpreter::deoptimise::BUILTINS,
    interpreter::tracing::BUILTINS,
    interpreter::backtrace::BUILTINS,
    interpreter::tabling::BUILTINS,
    builtins::tables::BUILTINS,
    builtins::table_declarations::BUILTINS,
    // Threads and engines.
    builtins::threads::lifecycle::BUILTINS,
    builtins::threads::waiting::BUILTINS,
    builtins::threads::queues::BUILTINS,
    builtins::threads::mutexes::BUILTINS,
    interpreter::engines::BUILTINS,
    // Text and streams.
    builtins::text::bytes::BUILTINS,
    builtins::text::case::BUILTINS,
    builtins::text::char_type::BUILTINS,
    builtins::text::concat::BUILTINS,
    builtins::text::conversion::BUILTINS,
    builtins::text::split::BUILTINS,
    builtins::text::sub_text::BUILTINS,
    builtins::stream::characters::BUILTINS,
    builtins::stream::edinburgh::BUILTINS,
    builtins::stream::formatted::BUILTINS,
    builtins::format::user_directives::BUILTINS,
    builtins::stream::lines::BUILTINS,
    builtins::stream::memory_files::BUILTINS,
    builtins::stream::open::BUILTINS,
    builtins::stream::position::BUILTINS,
    builtins::stream::properties::BUILTINS,
    builtins::stream::selection::BUILTINS,
    builtins::system::file_names::BUILTINS,
    builtins::system::files::BUILTINS,
    builtins::system::process::BUILTINS,
    builtins::system::time::BUILTINS,
    // Memory.
    builtins::assignment::BUILTINS,
    builtins::attributes::BUILTINS,
    interpreter::collecting::BUILTINS,
    builtins::statistics::BUILTINS,
    // Constraints.
    fd::posting::BUILTINS,
    fd::reflection::BUILTINS,
    fd::search::BUILTINS,
    // Syntax and loading.
    builtins::syntax::read::BUILTINS,
    builtins::syntax::write::BUILTINS,
    builtins::syntax::operators::BUILTINS,
    builtins::syntax::flags::BUILTINS,
    load::topics::EXPANSION,
    load::topics::DOTS,
    load::topics::LOAD_CONTEXT,
    load::topics::GRAMMAR,
    load::topics::LOADING,
    load::topics::HALTING,
    syntax::BUILTINS,
    load::topics::SEARCH,
    load::topics::AUTOLOADING,
    database::RULES,
    database::WRAPPERS,
    load::topics::STYLE,
    load::topics::INHERITANCE,
    load::topics::UNLOADING,
    load::topics::SOURCES,
    load::topics::TESTING,
    load::topics::CONTEXTS,
    // Libraries.
    #[cfg(feature = "hashes")]
    builtins::libraries::hashes::BUILTINS,
    #[cfg(feature = "json")]
    builtins::libraries::json::BUILTINS,
    #[cfg(feature = "process")]
    builtins::libraries::process::BUILTINS,
    #[cfg(feature = "pcre")]
    builtins::libraries::regex::BUILTINS,
    #[cfg(feature = "xml")]
    builtins::libraries::xml::BUILTINS,
    // Embedding.
    host::functions::BUILTINS,
];

/// Every built-in, topic by topic.
pub fn all_builtins() -> impl Iterator<Item = &'static Builtin> {
    TOPICS.iter().copied().flatten()
}

/// The built-in `name/arity`, if there is one.
pub const fn find_builtin(name: &str, arity: usize) -> Option<&'static Builtin> {
    find_in(TOPICS, name, arity)
}

/// The built-in `name/arity`, apart from the table of all. Generated code evaluates this in a constant.
pub const fn builtin(name: &str, arity: usize) -> Builtin {
    match find_builtin(name, arity) {
        Some(builtin) => Builtin { summary: "", ..*builtin },
        None => panic!("the translator and the runtime have different built-ins"),
    }
}

/// The built-in `name/arity`. Generated code evaluates this in a constant.
pub const fn semidet(name: &'static str, arity: usize) -> Semidet {
    Semidet::of(builtin(name, arity))
}

/// The program of an engine that only interprets.
pub(crate) fn empty_program(dialect: Dialect) -> &'static Program {
    static SWI: Program = Program::without_image(Dialect::Swi, &EVERYTHING);
    static ISO: Program = Program::without_image(Dialect::Iso, &EVERYTHING);
    match dialect {
        Dialect::Iso => &ISO,
        _ => &SWI,
    }
}
