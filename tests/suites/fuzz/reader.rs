//! Damaged text is read or refused, and whatever is read can be written and read again.

use std::fs;
use std::path::Path;

use harness::Dice;
use libtest_mimic::Failed;

use crate::grammar::expand;
use crate::mutation::corpus;
use crate::{LIMIT, command, survive};

const TEXTS: usize = 1500;

/// It ends each text in the file that `reader.pl` reads.
const SEPARATOR: &str = "\u{1}";

const FRAGMENTS: &str = "' \" ` \\ \\x \\u \\U \\0 \\c \\z \\e \\s \\x110000\\ \\xD800\\ ( ) [ ] { } , | . \
    .. % /* */ 0' 0x 0b 0o 36' 37' 1.0e e+ e- Inf NaN r _ 1_ - + :- --> ?- \\+ -> ; = : ^ ** $ \
    mod is dynamic é É → ٣ ß ǅ 𝒳 \u{301} \u{feff} \u{202e} \u{0} \u{7f} 99999999999999999999 '[]' '|' ','";

const LAYOUT: [&str; 7] = [" ", "\n", "\r", "\t", "\u{a0}", "\u{2028}", "\\\n"];

pub fn round(dice: &mut Dice, folder: &Path) -> Result<usize, Failed> {
    let texts: Vec<String> = (0..TEXTS).map(|_| damaged_clause(dice)).collect();
    fs::write(folder.join("reader.pl"), include_str!("reader.pl"))?;
    let dialect = dice.word("swi iso");
    // In ISO no character has the code zero, so the file could not be split.
    let zero = if dialect == "iso" { "" } else { "\0" };
    fs::write(folder.join("texts"), texts.join(SEPARATOR).replace('\0', zero))?;
    let arguments = ["run", "--interpret", "reader.pl", "--dialect", dialect];
    let finished = survive(&mut command(folder, &arguments), LIMIT)?.successful()?;
    if !finished.stdout.is_empty() {
        return Err(format!("in {dialect}, these do not read back:\n{}", finished.stdout).into());
    }

    // The loader also decodes bytes, and quotes lines in its messages.
    let mut source = texts[..200].join(" .\n").into_bytes();
    for _ in 0..dice.below(4) {
        let reach = dice.pick(&[4, source.len()]);
        source[dice.below(reach)] = dice.pick(&[0, 0x1a, 0x80, 0xc3, 0xef, 0xfe, 0xff]);
    }
    fs::write(folder.join("source.pl"), source)?;
    survive(&mut command(folder, &["check", "source.pl", "--dialect", dialect]), LIMIT)?;
    Ok(TEXTS)
}

fn damaged_clause(dice: &mut Dice) -> String {
    let program = &corpus()[dice.below(corpus().len())];
    let mut parts = match dice.below(4) {
        0 => vec![expand(dice, "<goal>."), String::new()],
        1 => vec![dice.word(FRAGMENTS).into(), " .".into()],
        _ => dice.pick(program),
    };
    if dice.percent(40) {
        parts = parts.concat().chars().map(String::from).collect();
    }
    for _ in 0..1 + dice.below(4) {
        let at = dice.below(parts.len());
        match dice.below(7) {
            0 => parts[at].clear(),
            1 => parts[at] = dice.word(FRAGMENTS).into(),
            2 => parts[at] = dice.pick(&parts),
            3 => parts.insert(at, dice.pick(&LAYOUT).into()),
            4 => parts.insert(at, format!(" {} ", dice.word(FRAGMENTS))),
            _ => parts.insert(at, dice.word(FRAGMENTS).into()),
        }
    }
    parts.concat().replace(SEPARATOR, "")
}
