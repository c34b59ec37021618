//! Reading `#[prolog(...)]`.

use syn::{Attribute, Error, Ident, LitStr, ext::IdentExt};

/// The options that are written as `name = "text"`.
const WITH_TEXT: [&str; 3] = ["rename", "rename_all", "crate"];

/// The options of one item.
pub struct Options(Vec<(Ident, Option<LitStr>)>);

impl Options {
    /// `item` says what the attributes are on, and `allowed` which options that can have.
    pub fn of(attributes: &[Attribute], item: &str, allowed: &[&str]) -> syn::Result<Options> {
        let mut options = Options(Vec::new());
        for attribute in attributes.iter().filter(|attribute| attribute.path().is_ident("prolog")) {
            attribute.parse_nested_meta(|meta| {
                let known = meta.path.get_ident().map(Ident::unraw);
                let Some(name) = known.filter(|name| allowed.iter().any(|it| name == it)) else {
                    let allowed = allowed.join("`, `");
                    return Err(
                        meta.error(format!("{item} has no such option; it has `{allowed}`"))
                    );
                };
                if options.has(&name.to_string()) {
                    return Err(meta.error(format!("`{name}` is given twice")));
                }
                let text = match (WITH_TEXT.iter().any(|it| name == it), meta.value()) {
                    (true, Ok(value)) => Some(value.parse()?),
                    (true, Err(_)) => return Err(meta.error(format!("write `{name} = \"...\"`"))),
                    (false, Ok(_)) => return Err(meta.error(format!("`{name}` takes no value"))),
                    (false, Err(_)) => None,
                };
                options.0.push((name, text));
                Ok(())
            })?;
        }
        Ok(options)
    }

    pub fn find(&self, name: &str) -> Option<&Ident> {
        self.0.iter().map(|option| &option.0).find(|found| *found == name)
    }

    pub fn has(&self, name: &str) -> bool {
        self.find(name).is_some()
    }

    pub fn text(&self, name: &str) -> Option<&LitStr> {
        self.0.iter().find(|option| option.0 == name)?.1.as_ref()
    }

    /// Refuses each of some options, with words that follow its name.
    pub fn refuse(&self, names: &[&str], reason: &str) -> syn::Result<()> {
        match names.iter().find_map(|name| self.find(name)) {
            Some(name) => Err(Error::new(name.span(), format!("`{name}` {reason}"))),
            None => Ok(()),
        }
    }

    /// Refuses some options if another is given.
    pub fn exclude(&self, given: &str, others: &[&str]) -> syn::Result<()> {
        let others = if self.has(given) { others } else { &[] };
        self.refuse(others, &format!("cannot be used with `{given}`"))
    }
}
