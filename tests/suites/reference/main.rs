//! What must keep in step with the built-in table and the library.

mod coverage;
mod page;

use prolog_rt::__translator::Library;

fn is_public(name: &str) -> bool {
    name == "$" || !name.starts_with('$')
}

fn exports(library: &Library) -> impl Iterator<Item = (&'static str, usize)> {
    Library::exports()
        .filter(move |&(name, arity)| Library::exporting(name, arity) == Some(library))
}

/// Whether it holds built-ins that are written in Prolog.
fn is_system(library: &Library) -> bool {
    library.name.starts_with("system/")
}
