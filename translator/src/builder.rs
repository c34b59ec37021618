//! Translating from a build script.

mod rerun;

use std::path::{Path, PathBuf};
use std::{env, fmt, fs, process};

use prolog_rt::__translator::{Diagnostic, SearchPath, Severity};
use prolog_rt::Dialect;

use crate::back::emit::{GENERATED_MARK, GeneratedFile};
use crate::pipeline::{self, Product, Request};

/// Translates one file to a module that `prolog_rt::include_prolog!` brings in, under the file's
/// name without its extension. Call it from `build.rs`.
///
/// ```no_run
/// fn main() -> Result<(), prolog2rs::Error> {
///     prolog2rs::compile("src/routes.pl")
/// }
/// ```
pub fn compile(file: impl AsRef<Path>) -> Result<(), Error> {
    Builder::new().file(file).compile()
}

/// [`compile`] with options. Each builder makes one program, and a crate can have several.
///
/// ```no_run
/// prolog2rs::Builder::new()
///     .files(["rules/policy.pl", "rules/defaults.pl"])
///     .dialect(prolog2rs::Dialect::Iso)
///     .derive("serde::Serialize")
///     .compile()?;
/// # Ok::<(), prolog2rs::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use = "a builder does nothing until `compile` is called"]
pub struct Builder {
    request: Request,
    name: Option<String>,
    out_dir: Option<PathBuf>,
}

/// Why a program was not translated. It prints each error with its place in the Prolog source.
pub struct Error {
    message: String,
}

impl Default for Builder {
    fn default() -> Builder {
        Builder::new()
    }
}

impl Builder {
    /// A builder without files, for the default dialect.
    pub fn new() -> Builder {
        let request = Request { product: Product::Library, ..Request::default() };
        Builder { request, name: None, out_dir: None }
    }

    /// Adds a source file. The exports of the first module are the API.
    pub fn file(mut self, file: impl AsRef<Path>) -> Builder {
        self.request.files.push(file.as_ref().into());
        self
    }

    /// Adds source files, in loading order.
    pub fn files(self, files: impl IntoIterator<Item: AsRef<Path>>) -> Builder {
        files.into_iter().fold(self, Builder::file)
    }

    /// Adds a folder in which `alias(File)` is looked for, as in `library(File)`. The folders of
    /// one alias are searched in the order in which they were added.
    pub fn search_path(mut self, alias: impl Into<String>, folder: impl AsRef<Path>) -> Builder {
        let path = SearchPath { alias: alias.into(), folder: folder.as_ref().into() };
        self.request.search_paths.push(path);
        self
    }

    /// Sets the name for `include_prolog!`, in place of that of the first file.
    pub fn name(self, name: impl Into<String>) -> Builder {
        Builder { name: Some(name.into()), ..self }
    }

    /// Sets the dialect of the source.
    pub fn dialect(mut self, dialect: Dialect) -> Builder {
        self.request.dialect = dialect;
        self
    }

    /// Writes the module as `NAME/mod.rs` under `folder`, in place of `OUT_DIR`.
    pub fn out_dir(self, folder: impl AsRef<Path>) -> Builder {
        Builder { out_dir: Some(folder.as_ref().into()), ..self }
    }

    /// Derives one more trait for every regular type, such as `serde::Serialize`.
    pub fn derive(mut self, path: impl Into<String>) -> Builder {
        self.request.derives.push(path.into());
        self
    }

    /// Makes a Rust type stand for the type called `name` in signatures.
    ///
    /// `path` is written as from anywhere in the crate, such as `crate::Request`. The type needs
    /// `prolog_rt::ToTerm` to be an input, and `prolog_rt::FromTerm` to be an output. The program
    /// need not declare `name`; if it is a regular type, no Rust type is generated for it.
    pub fn rust_type(mut self, name: impl Into<String>, path: impl Into<String>) -> Builder {
        self.request.rust_types.insert(name.into(), path.into());
        self
    }

    /// Says whether the variants of generated enums have named fields, as structs do.
    ///
    /// The names are those of the variables in the clauses. By default the fields have none.
    pub fn named_fields(mut self, has_named_fields: bool) -> Builder {
        self.request.has_named_fields = has_named_fields;
        self
    }

    /// Says whether compiled code counts its inferences, as it does by default.
    ///
    /// Without that it is a little faster, but limits and cancellation do not reach into it.
    pub fn metered(mut self, is_metered: bool) -> Builder {
        self.request.is_metered = is_metered;
        self
    }

    /// Guides the translation by a file that `prolog2rs run --record-profile` has written.
    ///
    /// It changes only the speed. If it no longer fits the program, there is a warning.
    pub fn profile(mut self, file: impl AsRef<Path>) -> Builder {
        self.request.profile = Some(file.as_ref().into());
        self
    }

    /// Says whether a warning refuses the program, as an error does. By default it does not.
    pub fn deny_warnings(mut self, denies: bool) -> Builder {
        self.request.denies_warnings = denies;
        self
    }

    /// Translates the program, and tells cargo its warnings and when to translate it again.
    pub fn compile(&self) -> Result<(), Error> {
        let first =
            self.request.files.first().ok_or_else(|| Error::new("no source file was given"))?;
        let name =
            self.name.as_deref().map(AsRef::as_ref).or(first.file_stem()).unwrap_or_default();
        let folder = self.out_dir.clone().or_else(|| env::var_os("OUT_DIR").map(PathBuf::from));
        let folder = folder.ok_or_else(|| {
            Error::new("`OUT_DIR` is not set: call this from a build script, or choose a folder with `out_dir`")
        })?;

        let translation = pipeline::translate(&self.request);
        for line in rerun::instructions(&translation.inputs, &folder) {
            println!("{line}");
        }
        let (errors, warnings): (Vec<_>, Vec<_>) =
            translation.diagnostics.iter().partition(|it| it.severity == Severity::Error);
        for warning in warnings {
            let line = warning.to_string().replace(['\r', '\n'], " ");
            println!("cargo::warning={}", line.trim_start_matches("warning: "));
        }
        let program = translation.program.ok_or_else(|| Error::of_diagnostics(&errors))?;
        let folder = folder.join(name);
        program.files.iter().try_for_each(|file| write_if_changed(&folder, file))?;
        remove_outdated(&folder, &program.files);
        Ok(())
    }
}

/// Removes the files of code that an earlier translation has left. One that stays does no harm.
fn remove_outdated(folder: &Path, current: &[GeneratedFile]) {
    for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
        let (name, path) = (entry.file_name(), entry.path());
        if path.extension().is_some_and(|it| it == "rs")
            && current.iter().all(|file| name != *file.name)
            && fs::read(&path).is_ok_and(|text| text.starts_with(GENERATED_MARK.as_bytes()))
        {
            _ = fs::remove_file(path);
        }
    }
}

/// A file that is already right keeps its time, so that cargo does not compile it again. Any
/// other is replaced by renaming, so that a failed write leaves it whole.
fn write_if_changed(folder: &Path, file: &GeneratedFile) -> Result<(), Error> {
    let path = folder.join(&file.name);
    if fs::read(&path).is_ok_and(|present| present == file.bytes) {
        return Ok(());
    }
    let staged = folder.join(format!(".{}.{}", file.name, process::id()));
    let written = fs::create_dir_all(folder)
        .and_then(|()| fs::write(&staged, &file.bytes))
        .and_then(|()| fs::rename(&staged, &path))
        .inspect_err(|_| _ = fs::remove_file(&staged));
    written.map_err(|error| Error::new(format!("cannot write `{}`: {error}", path.display())))
}

impl Error {
    fn new(message: impl Into<String>) -> Error {
        Error { message: message.into() }
    }

    fn of_diagnostics(errors: &[&Diagnostic]) -> Error {
        let mut message = String::from("the Prolog program was refused");
        for error in errors {
            message += &format!("\n{error}");
            if let Some(place) = &error.place {
                let text = &place.file.text;
                let start = text[..place.span.start].rfind('\n').map_or(0, |newline| newline + 1);
                let line = text[start..].lines().next().unwrap_or_default();
                message += &format!("\n{:5} | {line:.200}", place.line);
            }
        }
        Error { message }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.message)
    }
}

/// As `Display`, since this is what a `main` that returns the error prints.
impl fmt::Debug for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}

impl std::error::Error for Error {}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_denied_warning_refuses_the_program() {
        let folder = tempfile::tempdir().unwrap();
        let source = folder.path().join("a.pl");
        fs::write(&source, "p(X).\n").unwrap();
        let builder = Builder::new().file(source).out_dir(folder.path());
        let error = builder.clone().deny_warnings(true).compile().unwrap_err();
        assert!(error.to_string().contains("a.pl:1:3: the variable `X`"), "{error}");
        builder.compile().unwrap();
    }

    #[test]
    fn a_generated_file_is_never_written_in_place() {
        let folder = tempfile::tempdir().unwrap();
        let (path, earlier) = (folder.path().join("mod.rs"), folder.path().join("earlier"));
        fs::write(&path, "old").unwrap();
        fs::hard_link(&path, &earlier).unwrap();
        let file = GeneratedFile { name: "mod.rs".into(), bytes: "new".into() };
        write_if_changed(folder.path(), &file).unwrap();
        assert_eq!([path, earlier].map(|it| fs::read_to_string(it).unwrap()), ["new", "old"]);
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 2);
    }
}
