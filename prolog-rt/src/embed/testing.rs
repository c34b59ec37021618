//! Running a program's plunit tests for the host.

use prolog_rt_core::limits::ErrorKind;
use prolog_rt_load::load_tests_for_host;

use super::Engine;
use crate::host::Error;

impl Engine {
    /// Runs the program's plunit tests against its compiled code, and says how many have passed.
    ///
    /// It loads the units between `begin_tests` and `end_tests` in the program's files, and the
    /// `.plt` file beside each of those. It also runs any units that were consulted before. The files
    /// are looked for under the names that the build script gave, so call it from `cargo test`.
    ///
    /// # Errors
    /// The kind is [`ErrorKind::Failed`] if a test fails, or if none has run. The engine's
    /// standard error gets the reason for each failure.
    pub fn run_tests(&self) -> Result<usize, Error> {
        self.check_may_load()?;
        self.load(&mut load_tests_for_host)?;
        let failed = |message: &str| Error::plain(ErrorKind::Failed, message);
        let answer = self.query("plunit:run_tests_for_host(Passed, Failures)").first()?;
        let answer = answer.ok_or_else(|| failed("the tests could not be run"))?;
        match (answer.get::<u64>("Passed")?, &answer.get::<Vec<String>>("Failures")?[..]) {
            (0, []) => {
                Err(failed("no test has run: none was found, or all are blocked or skipped"))
            }
            (passed, []) => Ok(passed as usize),
            (passed, failures) => {
                let (count, list) = (failures.len(), failures.join("\n    "));
                Err(failed(&format!("{passed} passed, {count} failed:\n    {list}")))
            }
        }
    }
}
