//! Prolog comments as rustdoc.

use proc_macro2::TokenStream;
use quote::quote;

/// The doc comment that holds `text` and then a paragraph of our own.
pub(super) fn documentation(text: &str, own: &str) -> TokenStream {
    let mut lines = harmless(text);
    lines.extend((!lines.is_empty()).then(String::new));
    lines.push(own.to_owned());
    let lines =
        lines.iter().map(|line| if line.is_empty() { String::new() } else { format!(" {line}") });
    quote!(#(#[doc = #lines])*)
}

/// The lines of a comment, such that rustdoc takes none of them for a test.
fn harmless(text: &str) -> Vec<String> {
    let is_shown = |character: &char| {
        !character.is_control()
            && !matches!(character, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
    };
    let (mut lines, mut is_code) = (Vec::new(), false);
    for line in text.trim().lines() {
        let line: String = line.replace('\t', "    ").chars().filter(is_shown).collect();
        let start = line.trim();
        lines.push(if start == "==" || start.starts_with("```") || start.starts_with("~~~") {
            is_code = !is_code;
            if is_code { "```text" } else { "```" }.to_owned()
        } else if is_code {
            line
        } else {
            let words = line.split_whitespace().collect::<Vec<_>>().join(" ");
            words.replace("```", "\\`\\`\\`").replace("~~~", "\\~\\~\\~")
        });
    }
    lines.extend(is_code.then(|| "```".to_owned()));
    lines
}

#[cfg(test)]
mod tests {
    #[test]
    fn no_part_of_a_comment_is_a_rust_code_block() {
        let text = "Sums.\n\n      ?- sum(X).\n==\n  a :- b.\n==\n- ```\n```prolog\nopen";
        let expected = [
            "Sums.",
            "",
            "?- sum(X).",
            "```text",
            "  a :- b.",
            "```",
            "- \\`\\`\\`",
            "```text",
            "open",
            "```",
        ];
        assert_eq!(super::harmless(text), expected);
    }
}
