//! `style_check/1`. A setting holds to the end of its file, and for the files that this loads.

use prolog_rt_core::interface::{Handover, arguments_of, builtins};
use prolog_rt_core::machine::{Context, Fallible};
use prolog_rt_core::term::{Cell, known};

use super::state::Loading;

builtins! {
    /// Turns a warning on, as in `+singleton`, or off, as in `-discontiguous`. `?(Name)` tests it.
    ext handover State "style_check"(Ground) => style_check;
}

/// A kind of warning. Only the first two are ever given.
#[derive(Clone, Copy)]
pub(super) enum Check {
    Singleton,
    Discontiguous,
    Charset,
    NoEffect,
    VarBranches,
    /// One that SWI-Prolog has dropped, or that other systems have.
    Obsolete,
}

const CHECKS: [(&str, Check); 9] = [
    ("singleton", Check::Singleton),
    ("discontiguous", Check::Discontiguous),
    ("charset", Check::Charset),
    ("no_effect", Check::NoEffect),
    ("var_branches", Check::VarBranches),
    ("atom", Check::Obsolete),
    ("dollar", Check::Obsolete),
    ("string", Check::Obsolete),
    ("multiple", Check::Obsolete),
];

/// The checks that are on, as bits.
#[derive(Clone, Copy)]
pub(super) struct Style(u8);

impl Default for Style {
    fn default() -> Style {
        let usual = [Check::Singleton, Check::Discontiguous, Check::NoEffect];
        usual.into_iter().fold(Style(0), |style, check| style.with(check, true))
    }
}

impl Style {
    pub fn has(self, check: Check) -> bool {
        self.0 >> check as u8 & 1 == 1
    }

    fn with(self, check: Check, is_on: bool) -> Style {
        match check {
            Check::Obsolete => self,
            _ => Style(self.0 & !(1 << check as u8) | u8::from(is_on) << check as u8),
        }
    }
}

/// Applies `+Name`, `-Name` or a list of them. A directive may name the checks of other systems.
pub(super) fn set_style_check(m: &mut Context, settings: Cell, is_lenient: bool) -> Fallible<()> {
    for (_, setting) in m.declared_items(known::USER, settings)? {
        let (on, off) = (setting.args_of(known::PLUS), setting.args_of(known::MINUS));
        let check = match on.or(off) {
            Some([name]) => m.expect_choice(name.deref(), "style_name", &CHECKS),
            None => Err(m.expected("+|-|?(Flag)", setting)),
        };
        let style = &mut m.part_mut::<Loading>().style;
        match check {
            Ok(check) => *style = style.with(check, on.is_some()),
            Err(_) if is_lenient => {}
            Err(error) => return Err(error),
        }
    }
    Ok(())
}

fn style_check(m: &mut Context, [setting]: [Cell; 1]) -> Fallible<Handover> {
    let Some([name]) = arguments_of(m, setting, "?") else {
        set_style_check(m, setting, false)?;
        return Handover::answers(m, [], &[[]]);
    };
    let style = m.part::<Loading>().style;
    let on = CHECKS.iter().filter(|(_, check)| style.has(*check));
    let answers: Vec<[Cell; 1]> = on.map(|(name, _)| [m.atom(name)]).collect();
    Handover::answers(m, [name], &answers)
}
