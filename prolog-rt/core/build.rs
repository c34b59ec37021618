//! Embeds the Prolog library and indexes its exports, so that autoloading costs nothing at start-up.

use std::fmt::Write as _;
use std::path::{Path, PathBuf};
use std::{env, fs, io};

/// Libraries with names such as `sum/3` and `label/1`, which mean nothing unless they are imported.
const NOT_AUTOLOADED: &[&str] = &["clpfd", "dialect/sicstus/block", "http/html_write"];

/// The cargo features that add to the library, each with its files.
const FEATURES: &[(&str, &[&str])] = &[
    ("hashes", &["crypto", "md5", "sha", "uuid"]),
    ("json", &["json"]),
    ("pcre", &["pcre"]),
    ("process", &["process"]),
    ("time-zones", &[]),
    ("xml", &["sgml", "sgml_write", "xpath"]),
];

fn is_on(feature: &str) -> bool {
    env::var_os(format!("CARGO_FEATURE_{}", feature.to_uppercase().replace('-', "_"))).is_some()
}

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed=library");
    let mut names = Vec::new();
    collect(Path::new("library"), "", &mut names)?;
    // Of two files that export one predicate, the earlier is autoloaded.
    names.sort_by_key(|name| (!name.starts_with("system/"), name.contains('/'), name.clone()));

    let mut code = String::from("static LIBRARIES: &[Library] = &[\n");
    let (mut sources, mut exports) = (String::new(), Vec::new());
    for (index, name) in names.iter().enumerate() {
        let path = format!("/library/{name}.pl");
        let source = fs::read_to_string(format!(".{path}"))?;
        let no_header = || io::Error::other(format!("{path} does not start with `:- module`"));
        let (module, items) = header(&source).ok_or_else(no_header)?;
        let feature = FEATURES.iter().find(|it| it.1.contains(&&**name)).map(|it| it.0);
        let _ = match feature.is_none_or(is_on) {
            true => {
                writeln!(sources, "include_str!(concat!(env!(\"CARGO_MANIFEST_DIR\"), {path:?})),")
            }
            false => writeln!(sources, "\"\","),
        };
        let _ = writeln!(
            code,
            "Library {{ name: {name:?}, module: {module:?}, feature: {feature:?} }},"
        );
        let indicators = items.iter().filter_map(|item| indicator(item));
        if !NOT_AUTOLOADED.contains(&&**name) {
            exports.extend(indicators.map(|(name, arity)| (name, arity, index)));
        }
    }
    exports.sort();
    exports.dedup_by(|later, earlier| (&later.0, later.1) == (&earlier.0, earlier.1));
    let _ = writeln!(code, "];\nstatic SOURCES: &[&str] = &[\n{sources}];");
    let _ = writeln!(code, "static EXPORTS: &[Export] = &[");
    let mut names = String::new();
    for (name, arity, library) in exports {
        let range = (names.len(), names.len() + name.len());
        let _ = writeln!(code, "Export {{ name: {range:?}, arity: {arity}, library: {library} }},");
        names += &name;
    }
    let _ = writeln!(code, "];\nstatic EXPORT_NAMES: &str = {names:?};");
    let features: Vec<_> = FEATURES.iter().map(|it| (it.0, is_on(it.0))).collect();
    let _ = writeln!(
        code,
        "/// Each cargo feature that adds to the library, and whether it is on.\npub const FEATURES: &[(&str, bool)] = &{features:?};"
    );
    fs::write(PathBuf::from(env::var_os("OUT_DIR").unwrap_or_default()).join("library.rs"), code)
}

/// Finds the library's files, as `lists` or `dcg/basics`.
fn collect(folder: &Path, prefix: &str, names: &mut Vec<String>) -> io::Result<()> {
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        let name = format!("{prefix}{}", entry.file_name().to_string_lossy());
        if entry.path().is_dir() {
            collect(&entry.path(), &format!("{name}/"), names)?;
        } else if let Some(name) = name.strip_suffix(".pl") {
            names.push(name.to_owned());
        }
    }
    Ok(())
}

/// The name in a file's `:- module(Name, Exports)`, and the text of each export.
fn header(source: &str) -> Option<(String, Vec<String>)> {
    let start = if source.starts_with(":- module(") { 0 } else { source.find("\n:- module(")? };
    let (_, arguments) = source[start..].split_once('(')?;
    let (module, list) = arguments.split_once(',')?;
    let mut items = vec![String::new()];
    let (mut depth, mut quoted) = (0, false);
    let mut characters = list.chars();
    loop {
        let character = characters.next()?;
        quoted ^= character == '\'';
        match character {
            _ if quoted => items.last_mut()?.push(character),
            '%' => _ = characters.find(|&next| next == '\n'),
            '(' | '[' => depth += 1,
            ')' | ']' if depth == 1 => return Some((unquoted(module), items)),
            ')' | ']' => depth -= 1,
            ',' if depth == 1 => items.push(String::new()),
            _ => items.last_mut()?.push(character),
        }
    }
}

/// The predicate that `name/arity` or `name//arity` stands for.
fn indicator(item: &str) -> Option<(String, u16)> {
    let (name, arity) = item.rsplit_once('/')?;
    let arity: u16 = arity.trim().parse().ok()?;
    Some(match name.strip_suffix('/').filter(|name| name.ends_with(is_word_end)) {
        Some(name) => (unquoted(name), arity + 2),
        None => (unquoted(name), arity),
    })
}

fn is_word_end(character: char) -> bool {
    character.is_alphanumeric() || matches!(character, '_' | '\'')
}

fn unquoted(name: &str) -> String {
    let name = name.trim();
    match name.strip_prefix('\'').and_then(|name| name.strip_suffix('\'')) {
        Some(inner) => inner.replace("\\\\", "\\"),
        None => name.to_owned(),
    }
}
