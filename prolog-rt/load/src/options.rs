//! The options of `load_files/2`.

use prolog_rt_core::interface::{Setting, name_of};
use prolog_rt_core::machine::{Context, Fallible};
use prolog_rt_core::stream::{StreamId, input_stream};
use prolog_rt_core::term::{Atom, Cell, known};

use super::decode::Encoding;

/// When a source that has been loaded is loaded again.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Again {
    Always,
    IfChanged,
    #[default]
    Never,
}

/// How one source is loaded.
#[derive(Clone, Copy, Default)]
pub(super) struct LoadOptions {
    pub again: Again,
    /// Whether a file that does not exist is passed over.
    pub may_be_missing: bool,
    /// The name of its module, in place of the one that it declares.
    pub module: Option<Atom>,
    pub must_be_module: bool,
    /// Whether its module may be one that another file has declared.
    pub redefines_module: bool,
    pub reexports: bool,
    /// Whether the user has named it, and not another file.
    pub is_script: bool,
    /// Whether wildcards in its name are expanded.
    pub expands: bool,
    /// Whether `style_check/1` and the flags that are local to a file keep their values after it.
    pub leaks_settings: bool,
    /// Whether it is named as `library(File)`, or is loaded by a file that is.
    pub is_lent: bool,
    /// Whether it is part of an indexed library.
    pub is_indexed: bool,
    /// Whether the host has given its text, which must not replace compiled code.
    pub is_for_host: bool,
    /// Whether all but its units of tests are left out.
    pub takes_only_tests: bool,
    pub encoding: Option<Encoding>,
    /// Where its text is read from, in place of a file.
    pub stream: Option<StreamId>,
}

impl LoadOptions {
    /// The options of `load_files/2` that do what `consult/1`, `use_module/2` or one of their kin does.
    pub fn to_list(self, m: &mut Context, imports: Option<Cell>) -> Cell {
        let mut values = match self.again {
            Again::Never => vec![("if", m.atom("not_loaded"))],
            _ => vec![("expand", Cell::atom(known::TRUE))],
        };
        values.extend(self.reexports.then_some(("reexport", Cell::atom(known::TRUE))));
        values.extend(imports.map(|imports| ("imports", imports)));
        let options: Vec<Cell> = values.iter().map(|it| m.new_named(it.0, &[it.1])).collect();
        m.new_list(&options)
    }

    /// The options in a list, and the value of `imports/1`.
    pub fn read(m: &mut Context, list: Cell) -> Fallible<(LoadOptions, Option<Cell>)> {
        let mut options = LoadOptions { again: Again::Always, ..LoadOptions::default() };
        let (mut imports, items) = (None, m.expect_list(list)?);
        // Of two options with one name, the first counts.
        for item in items.into_iter().rev() {
            if item.is_var() {
                return Err(m.instantiation_error());
            }
            let Ok(setting) = Setting::of(m, item, "load_option") else { continue };
            match &*setting.name {
                "if" => {
                    let choices = [
                        ("true", (Again::Always, false)),
                        ("changed", (Again::IfChanged, false)),
                        ("exists", (Again::IfChanged, true)),
                        ("not_loaded", (Again::Never, false)),
                    ];
                    (options.again, options.may_be_missing) = setting.choice(m, &choices)?;
                }
                "imports" => imports = Some(setting.value),
                "module" => options.module = Some(m.expect_atom(setting.value)?),
                "must_be_module" => options.must_be_module = setting.boolean(m)?,
                "redefine_module" => {
                    let choices = [("true", true), ("false", false), ("ask", false)];
                    options.redefines_module = setting.choice(m, &choices)?;
                }
                "reexport" => options.reexports = setting.boolean(m)?,
                "expand" => options.expands = setting.boolean(m)?,
                "scope_settings" => options.leaks_settings = !setting.boolean(m)?,
                "encoding" if name_of(m, setting.value) == "default" => options.encoding = None,
                "encoding" => {
                    let named = Encoding::named(&name_of(m, setting.value));
                    let refusal = || m.domain_error("encoding", setting.value);
                    options.encoding = Some(named.ok_or_else(refusal)?);
                }
                "stream" => options.stream = Some(input_stream(m, Some(setting.value))?),
                // To ignore these would load what the caller did not ask for.
                "sandboxed" if setting.boolean(m)? => return Err(setting.refusal(m)),
                "format" if name_of(m, setting.value) != "source" => return Err(setting.refusal(m)),
                // The others steer messages, caches and optimisation.
                _ => {}
            }
        }
        Ok((options, imports))
    }
}
