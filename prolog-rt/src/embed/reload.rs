//! Replacing a named text as a whole or not at all.

use prolog_rt_core::machine::{Context, Fallible};
use prolog_rt_core::stream::{StreamId, flush_stream};
use prolog_rt_load::{all_or_nothing, load_text};

use super::{Engine, step};
use crate::host::{Diagnostic, Error, Host};

impl Engine {
    /// Loads `text` in place of whatever was last loaded as `name`, and gives its warnings.
    ///
    /// If it has any error, or one of its directives fails or is stopped, the engine's clauses,
    /// declarations, operators and flags stay as they were. [`Error::diagnostics`] then says what is
    /// wrong, and where.
    ///
    /// ```
    /// let engine = prolog_rt::Engine::new(prolog_rt::Dialect::Swi)?;
    /// engine.reload("limits", "limit(10).")?;
    /// let error = engine.reload("limits", "limit(20).\nlimit(.").unwrap_err();
    /// assert_eq!(error.diagnostics()[0].line, 2);
    /// assert!(engine.query("limit(10)").first()?.is_some());
    /// # Ok::<(), prolog_rt::Error>(())
    /// ```
    pub fn reload(&self, name: &str, text: &str) -> Result<Vec<Diagnostic>, Error> {
        self.check_may_load()?;
        self.replace_text(name, text)
    }

    pub(super) fn replace_text(&self, name: &str, text: &str) -> Result<Vec<Diagnostic>, Error> {
        let module = self.module;
        self.load_with_diagnostics(name, &mut |m| {
            let (module, mut loaded) = (m.intern(module), Ok(()));
            all_or_nothing(m, |m| {
                // Output that cannot be written is an error too, and so must be known by now.
                loaded = load_text(m, name, text, module)
                    .and_then(|()| flush_stream(m, StreamId::USER_OUTPUT));
                is_faultless(m, loaded)
            });
            loaded
        })
    }

    /// Runs the load of a text called `name`, and gives its warnings or an error that has them.
    pub(super) fn load_with_diagnostics(
        &self,
        name: &str,
        load: &mut (dyn FnMut(&mut Context) -> Fallible<()> + Send),
    ) -> Result<Vec<Diagnostic>, Error> {
        let result = self.load_with(true, load);
        let mut all = self.pool()?.with(|m| std::mem::take(&mut m.part_mut::<Host>().diagnostics));
        if let Err(error) = &result
            && !all.iter().any(|it| it.is_error)
        {
            all.push(Diagnostic::error(None, error.to_string()));
        }
        all.iter_mut().filter(|it| it.line == 0).for_each(|it| it.file = name.into());
        match result {
            Ok(()) => Ok(all),
            Err(error) => Err(error.with_diagnostics(all)),
        }
    }
}

/// Whether the load that has just had this result will end without an error.
pub(super) fn is_faultless(m: &Context, loaded: Fallible<()>) -> bool {
    loaded.is_ok() && !step::is_stopped(m) && m.part::<Host>().load_errors.iter().all(Vec::is_empty)
}
