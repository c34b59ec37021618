//! JSON text, to and from `json/1` terms and dicts.

mod layout;
mod read;
mod write;

use prolog_rt_core::interface::{Setting, TextForm, builtins};
use prolog_rt_core::machine::{Context, Fallible};
use prolog_rt_core::term::Cell;

builtins! {
    /// Value is the next JSON value of Stream, in the Form `term` or `dict`.
    ext semidet Stream "$json_read"(In, In, In, Any) => read::json_read;
    /// Writes Value to Sink as JSON, in the Form `term` or `dict`.
    ext semidet Stream "$json_write"(Any, In, In, In) => write::json_write;
}

const CONSTANTS: [&str; 3] = ["true", "false", "null"];

const STRING_FORMS: &[(&str, TextForm)] =
    &[("atom", TextForm::Atom), ("string", TextForm::String), ("codes", TextForm::Codes)];

/// The options of reading and of writing.
struct Options {
    has_dicts: bool,
    /// What stands for each of [`CONSTANTS`].
    constants: [Cell; 3],
    strings: TextForm,
    /// The key under which an object has the tag of its dict.
    tag_key: Option<Cell>,
    default_tag: Option<Cell>,
    end_of_file: Option<Cell>,
    /// 0 for no limit.
    width: usize,
    step: usize,
    tab: usize,
    indent: usize,
    serializes_unknown: bool,
}

impl Options {
    fn of(m: &mut Context, form: Cell, list: Cell) -> Fallible<Options> {
        let has_dicts = m.expect_choice(form, "json_form", &[("term", false), ("dict", true)])?;
        let constants = CONSTANTS.map(|name| {
            let atom = m.atom(name);
            if has_dicts { atom } else { m.new_named("@", &[atom]) }
        });
        let mut options = Options {
            has_dicts,
            constants,
            strings: if has_dicts { TextForm::String } else { TextForm::Atom },
            tag_key: None,
            default_tag: None,
            end_of_file: None,
            width: 72,
            step: 2,
            tab: 8,
            indent: 0,
            serializes_unknown: false,
        };
        // Of two with one name, the first counts.
        for setting in Setting::list(m, list, "json_option")?.into_iter().rev() {
            options.set(m, setting)?;
        }
        Ok(options)
    }

    fn set(&mut self, m: &mut Context, setting: Setting) -> Fallible<()> {
        let value = setting.value;
        let columns = |m: &mut Context| m.expect_natural(value).map(|it| it.min(u32::MAX as usize));
        match &*setting.name {
            "true" => self.constants[0] = value,
            "false" => self.constants[1] = value,
            "null" => self.constants[2] = value,
            "string" if !self.has_dicts => self.strings = setting.choice(m, STRING_FORMS)?,
            "value_string_as" if self.has_dicts => {
                self.strings = setting.choice(m, STRING_FORMS)?
            }
            "tag" => {
                let key = m.expect_atom(value)?;
                self.tag_key = (!m.text(key).is_empty()).then_some(value);
            }
            "default_tag" => self.default_tag = (!value.is_var()).then_some(value),
            "end_of_file" => self.end_of_file = (value != m.atom("error")).then_some(value),
            "width" => self.width = columns(m)?,
            "step" => self.step = columns(m)?,
            "tab" => self.tab = columns(m)?,
            "indent" => self.indent = columns(m)?,
            "serialize_unknown" => self.serializes_unknown = setting.boolean(m)?,
            _ => {}
        }
        Ok(())
    }
}
