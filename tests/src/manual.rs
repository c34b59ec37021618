//! The pages of the manual, read as far as their tests need: blocks, code spans, links and commands.

use std::fs;
use std::path::PathBuf;

use crate::{entries, workspace};

/// The programs whose name makes a code span a command.
const PROGRAMS: [&str; 3] = ["bash", "cargo", "prolog2rs"];

/// A Markdown file.
pub struct Page {
    /// Its path from the root of the checkout.
    pub name: String,
    /// Its code blocks, in order.
    pub blocks: Vec<Block>,
    /// Its paragraphs, headings and table rows, each joined to one line.
    pub prose: Vec<String>,
}

/// A code block.
pub struct Block {
    /// What follows the opening fence. An indented block is `sh`.
    pub language: String,
    /// The prose that comes last before it.
    pub lead: String,
    /// Its lines.
    pub text: String,
}

/// A command that the reader may type.
pub struct Example {
    /// The command, as the page has it.
    pub line: String,
    /// What it prints, if the page shows that.
    pub output: Option<String>,
}

/// The README and the pages in `docs`.
pub fn pages() -> Vec<Page> {
    let mut paths = entries(&workspace().join("docs")).expect("the checkout has docs/");
    paths.retain(|path| path.extension() == Some("md".as_ref()));
    paths.push(workspace().join("README.md"));
    let read = |path: PathBuf| {
        let name = path.strip_prefix(workspace()).unwrap_or(&path).display().to_string();
        Page::parse(name, &fs::read_to_string(&path).expect("a page is text"))
    };
    paths.into_iter().map(read).collect()
}

impl Page {
    fn parse(name: String, text: &str) -> Page {
        let mut page = Page { name, blocks: Vec::new(), prose: Vec::new() };
        let (mut lines, mut in_paragraph) = (text.lines().peekable(), false);
        while let Some(line) = lines.next() {
            let (content, is_indented) = (line.trim_start(), |it: &&str| it.starts_with("    "));
            if let Some(language) = content.strip_prefix("```") {
                let inside = lines.by_ref().take_while(|line| line.trim() != "```");
                page.add_block(language, line.len() - content.len(), inside);
                in_paragraph = false;
            } else if is_indented(&line) && !in_paragraph {
                let rest = std::iter::from_fn(|| lines.next_if(is_indented));
                page.add_block("sh", 4, [line].into_iter().chain(rest));
            } else if content.is_empty() {
                in_paragraph = false;
            } else {
                match page.prose.last_mut() {
                    Some(paragraph) if in_paragraph => *paragraph += &format!(" {content}"),
                    _ => page.prose.push(content.to_owned()),
                }
                in_paragraph = !content.starts_with(['#', '|']);
            }
        }
        page
    }

    fn add_block<'a>(
        &mut self,
        language: &str,
        margin: usize,
        lines: impl Iterator<Item = &'a str>,
    ) {
        self.blocks.push(Block {
            language: language.to_owned(),
            lead: self.prose.last().cloned().unwrap_or_default(),
            text: lines.map(|line| format!("{}\n", line.get(margin..).unwrap_or(""))).collect(),
        });
    }

    /// What stands between backquotes in its prose.
    pub fn spans(&self) -> impl Iterator<Item = &str> {
        self.prose.iter().flat_map(|prose| spans(prose))
    }

    /// The targets of its links and pictures.
    pub fn links(&self) -> impl Iterator<Item = &str> {
        let outside_spans = self.prose.iter().flat_map(|prose| prose.split('`').step_by(2));
        let starts = outside_spans.flat_map(|text| text.split("](").skip(1));
        starts.filter_map(|rest| rest.split(')').next())
    }

    /// The options that head the rows of its tables, such as `--goal`.
    pub fn options(&self) -> impl Iterator<Item = &str> {
        let cells = self.prose.iter().filter_map(|row| row.strip_prefix("| ")?.split(" | ").next());
        let names = cells.flat_map(spans).filter_map(|span| span.split(' ').next());
        names.filter(|name| name.starts_with('-'))
    }

    /// The lines of its `sh` blocks, the `$` lines of its `console` blocks with what follows each,
    /// and the code spans that call one of our usual programs with arguments.
    pub fn examples(&self) -> Vec<Example> {
        let typed = |line: &str| Example { line: line.to_owned(), output: None };
        let mut examples = Vec::new();
        for Block { language, text, .. } in &self.blocks {
            if language == "sh" {
                examples.extend(text.lines().filter(|line| !line.is_empty()).map(typed));
            } else if language == "console" {
                let text = format!("\n{text}");
                assert!(text.starts_with("\n$ "), "{}: a transcript starts with `$`", self.name);
                examples.extend(text.split("\n$ ").skip(1).map(|part| {
                    let (line, output) = part.split_once('\n').unwrap_or((part, ""));
                    Example { output: Some(output.to_owned()), ..typed(line) }
                }));
            }
        }
        let is_command = |example: &Example| matches!(&example.words()[..], [program, _, ..] if PROGRAMS.contains(program));
        examples.extend(self.spans().map(typed).filter(is_command));
        examples
    }
}

/// What stands between backquotes.
pub fn spans(prose: &str) -> impl Iterator<Item = &str> {
    prose.split('`').skip(1).step_by(2)
}

impl Example {
    /// The program and its arguments, without the settings before them and the comment after them.
    /// Quotes are dropped, and join no words.
    pub fn words(&self) -> Vec<&str> {
        let words = self.line.split_whitespace().skip_while(|word| word.contains('='));
        words.take_while(|word| *word != "#").map(|word| word.trim_matches(['\'', '"'])).collect()
    }

    /// The package and its arguments, if it is `cargo run -p PACKAGE -- ARGUMENTS`.
    pub fn cargo_run(&self) -> Option<(&str, Vec<&str>)> {
        let words = self.words();
        let mut parts = words.strip_prefix(&["cargo", "run"])?.splitn(2, |word| *word == "--");
        let package = parts.next()?.iter().skip_while(|word| **word != "-p").nth(1)?;
        Some((package, parts.next().unwrap_or_default().to_vec()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn commands_are_found_wherever_they_stand() {
        let text = "Type `A=1 cargo\ntest`, not `prolog2rs` or `X is 1`.\n\n    indented one\n\n\
            - Item\n\n  ```sh\n  fenced one\n  ```\n\n```console\n$ quiet\n$ loud\nbang\n```\n\
            | `bash row` | [`a](b)`](target) |\n";
        let page = Page::parse(String::new(), text);
        let examples = page.examples();
        let found: Vec<_> = examples.iter().map(|it| (&*it.line, it.output.as_deref())).collect();
        let expected = [
            ("indented one", None),
            ("fenced one", None),
            ("quiet", Some("")),
            ("loud", Some("bang\n")),
            ("A=1 cargo test", None),
            ("bash row", None),
        ];
        assert_eq!(found, expected);
        assert_eq!(page.links().collect::<Vec<_>>(), ["target"]);
    }
}
