//! Prolog names for Rust names.

use syn::ext::IdentExt;
use syn::{Error, Ident, LitStr};

/// How the words of a name are joined.
#[derive(Clone, Copy, Default)]
pub enum Style {
    #[default]
    Snake,
    Kebab,
    Lower,
    Camel,
    Pascal,
    Screaming,
}

const STYLES: [(&str, Style); 6] = [
    ("snake_case", Style::Snake),
    ("kebab-case", Style::Kebab),
    ("lowercase", Style::Lower),
    ("camelCase", Style::Camel),
    ("PascalCase", Style::Pascal),
    ("SCREAMING_SNAKE_CASE", Style::Screaming),
];

impl Style {
    pub fn named(name: &LitStr) -> syn::Result<Style> {
        let found = STYLES.iter().find(|style| style.0 == name.value());
        found.map(|style| style.1).ok_or_else(|| {
            let known = STYLES.map(|style| format!("`{}`", style.0)).join(", ");
            Error::new(name.span(), format!("this is not a style of names; use one of {known}"))
        })
    }

    pub fn apply(self, name: &Ident) -> String {
        let snake = snake_case(&name.unraw().to_string());
        let capitalised = |word: &str| {
            let mut rest = word.chars();
            rest.next().into_iter().flat_map(char::to_uppercase).chain(rest).collect::<String>()
        };
        let mut words = snake.split('_');
        match self {
            Style::Snake => snake,
            Style::Kebab => snake.replace('_', "-"),
            Style::Lower => snake.replace('_', ""),
            Style::Screaming => snake.to_uppercase(),
            Style::Pascal => words.map(capitalised).collect(),
            Style::Camel => {
                let first = words.next().map(str::to_owned);
                first.into_iter().chain(words.map(capitalised)).collect()
            }
        }
    }
}

/// A word starts at a capital, except inside a run of them: `HTTPServer` is `http_server`.
fn snake_case(name: &str) -> String {
    let characters: Vec<char> = name.chars().collect();
    let mut snake = String::new();
    for (position, &character) in characters.iter().enumerate() {
        let before = position.checked_sub(1).map_or('_', |it| characters[it]);
        let ends_run = characters.get(position + 1).is_some_and(|next| next.is_lowercase());
        if character.is_uppercase() && before != '_' && (!before.is_uppercase() || ends_run) {
            snake.push('_');
        }
        snake.extend(character.to_lowercase());
    }
    snake
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn words_are_found_and_joined() {
        let names = ["HTTPServer", "r#type", "Ipv4Address", "max_size", "A", "ÉtéChaud"];
        let snake = names.map(|name| Style::Snake.apply(&syn::parse_str(name).unwrap()));
        assert_eq!(snake, ["http_server", "type", "ipv4_address", "max_size", "a", "été_chaud"]);
        let styled = STYLES.map(|style| style.1.apply(&syn::parse_quote!(ReadOnly)));
        assert_eq!(
            styled,
            ["read_only", "read-only", "readonly", "readOnly", "ReadOnly", "READ_ONLY"]
        );
    }
}
