//! A damaged document is read or refused with a proper error, and what is read survives being written.

use std::fs;
use std::path::Path;

use harness::Dice;
use libtest_mimic::Failed;

use crate::{LIMIT, command, survive};

const DOCUMENTS: usize = 400;

/// A format, by its name in `documents.pl`.
struct Format {
    name: &'static str,
    samples: &'static [&'static str],
    /// What means something in it, with spaces between.
    fragments: &'static str,
}

const JSON: Format = Format {
    name: "json",
    samples: &[
        r#"{"name": "Ann \"A\" \u00e9\ud83d\ude00", "tags": [1, -2.5e3, true, null], "7": {}}"#,
        r#"[[[], {"a": [{"b": 12345678901234567890123}]}], "\n\t\\/", 0.1, -0] "#,
        "/* note */ {\"k\":\r\n\t\"é𝒳\"} // end\n",
    ],
    fragments: r#"{ } [ ] , : " \ \u \ud800 \udc00 \u0000 - + . e E 0 1e999 00 true nul /* */ //"#,
};

const XML: Format = Format {
    name: "xml",
    samples: &[
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<a x='1' y=\"&lt;&#233;\">t<b/> <c>é</c></a>",
        "<!DOCTYPE a [<!ENTITY e \"x&f;\"><!ENTITY f \"<b>y</b>\"><!-- n -->]><a z=\"&amp;\">&e;&#x41;</a>",
        "<p:a xmlns:p=\"urn:p\" xmlns=\"urn:d\"><b p:c=\"1\"><![CDATA[<&]]></b><?go on?></p:a>",
    ],
    fragments: "< > </ /> = ' \" & ; &e; &# &#x &#0; &#xD800; <![CDATA[ ]]> <!-- --> <? ?> <!ENTITY \
        <!DOCTYPE [ ] % SYSTEM : xmlns xmlns:p xml:space UTF-16 ISO-8859-1 <a> </a>",
};

const CSV: Format = Format {
    name: "csv",
    samples: &[
        "name,age\r\nAnn,30\r\n\"Bo \"\"B\"\", jr\",1.5e3\r\n",
        "a,\"two\nlines\",\n,,é\n1,0x1f,-7",
    ],
    fragments: ", \" \"\" ; 0' 0x 1e 1.0e999 _ - #",
};

/// Addresses, dates, Base64 and regular expressions.
const SMALL: Format = Format {
    name: "small",
    samples: &[
        "http://ann:pw@example.org:80/a/../b%20c?x=1&y=%C3%A9#top",
        "2024-02-29T23:59:60.5+01:00",
        "2020-W53-7T1200Z",
        "Fri, 08 Dec 2006 15:29:44 GMT",
        "SGVsbG8sIHfDtnJsZA==",
        r"^(?<name>[a-z\d]+?)\1{2,3}(?:\p{L}|[[:alpha:]\]])*\Qa.\E$",
    ],
    fragments: r": / // ? # % %F %ED%A0%80 @ [ ] = & - + T W Z . 99999999999999999999 ( ) (? { } \ \Q * |",
};

/// Bytes that no clean text has: marks of byte order, line ends, and broken UTF-8.
const BYTES: [&[u8]; 10] = [
    b"\xef\xbb\xbf",
    b"\xff\xfe",
    b"\xfe\xff",
    b"\0",
    b"\r",
    b"\n",
    b" ",
    b"\x80",
    b"\xc3",
    b"\xf4\x90\x80\x80",
];

pub fn json_round(dice: &mut Dice, folder: &Path) -> Result<usize, Failed> {
    round(&JSON, dice, folder)
}

pub fn xml_round(dice: &mut Dice, folder: &Path) -> Result<usize, Failed> {
    round(&XML, dice, folder)
}

pub fn csv_round(dice: &mut Dice, folder: &Path) -> Result<usize, Failed> {
    round(&CSV, dice, folder)
}

pub fn small_round(dice: &mut Dice, folder: &Path) -> Result<usize, Failed> {
    round(&SMALL, dice, folder)
}

fn round(format: &Format, dice: &mut Dice, folder: &Path) -> Result<usize, Failed> {
    for number in 1..=DOCUMENTS {
        fs::write(folder.join(format!("{number}.txt")), damaged(format, dice))?;
    }
    fs::write(folder.join("documents.pl"), include_str!("documents.pl"))?;
    let goal = format!("main({}, {DOCUMENTS})", format.name);
    let arguments = ["run", "--interpret", "documents.pl", "-g", &goal];
    let finished = survive(&mut command(folder, &arguments), LIMIT)?.successful()?;
    if finished.stdout.is_empty() { Ok(DOCUMENTS) } else { Err(finished.stdout.into()) }
}

fn damaged(format: &Format, dice: &mut Dice) -> Vec<u8> {
    let mut bytes = dice.pick(format.samples).as_bytes().to_vec();
    for _ in 0..dice.below(4) {
        let start = dice.below(bytes.len() + 1);
        let end = bytes.len().min(start + dice.pick(&[0, 0, 1, 1, 3, 12, 1000]));
        let other = dice.pick(format.samples).as_bytes();
        let replacement = match dice.below(8) {
            0 => Vec::new(),
            1 => dice.pick(&BYTES).to_vec(),
            2 => {
                other[dice.below(other.len())..].iter().copied().take(1 + dice.below(20)).collect()
            }
            3 => bytes[start..end].repeat(dice.pick(&[2, 3, 40])),
            _ => dice.word(format.fragments).into(),
        };
        bytes.splice(start..end, replacement);
    }
    bytes
}
