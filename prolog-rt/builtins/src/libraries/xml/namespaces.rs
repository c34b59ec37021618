//! The prefixes that are in scope, and names as `URI:Local`.

use std::collections::HashMap;

use prolog_rt_core::machine::Context;
use prolog_rt_core::term::{Cell, known};

use super::{Fault, malformed};

#[derive(Default)]
pub(super) struct Namespaces {
    /// The URIs of each prefix, the innermost last. That of the default namespace is empty.
    bindings: HashMap<String, Vec<String>>,
    /// The prefixes that the open elements have declared, in order.
    declared: Vec<String>,
    /// Whether a URI is given as `ns(Prefix, URI)`.
    pub keeps_prefixes: bool,
}

impl Namespaces {
    /// Takes on what the attributes of an element declare. Gives the mark for [`Namespaces::leave`].
    pub fn enter(&mut self, attributes: &[(&str, String)]) -> usize {
        let mark = self.declared.len();
        for (name, uri) in attributes {
            if let Some(prefix) = name.strip_prefix("xmlns:").or((*name == "xmlns").then_some("")) {
                self.bindings.entry(prefix.to_owned()).or_default().push(uri.clone());
                self.declared.push(prefix.to_owned());
            }
        }
        mark
    }

    pub fn leave(&mut self, mark: usize) {
        for prefix in self.declared.drain(mark..) {
            self.bindings.get_mut(&prefix).and_then(Vec::pop);
        }
    }

    /// The default namespace holds for elements only.
    pub fn name(&self, m: &mut Context, written: &str, is_element: bool) -> Result<Cell, Fault> {
        let (prefix, local) = written.split_once(':').unwrap_or(("", written));
        let bound =
            self.bindings.get(prefix).and_then(|uris| uris.last()).filter(|it| !it.is_empty());
        let (prefix, uri) = match (prefix, bound) {
            ("xml" | "xmlns", _) => ("", prefix),
            ("", _) if !is_element || bound.is_none() => return Ok(m.atom(written)),
            (_, Some(uri)) => (prefix, uri.as_str()),
            (_, None) => return Err(malformed(format!("namespace \"{prefix}\" does not exist"))),
        };
        let mut space = m.atom(uri);
        if self.keeps_prefixes {
            let prefix = m.atom(prefix);
            space = m.new_named("ns", &[prefix, space]);
        }
        let local = m.atom(local);
        Ok(m.new_compound(known::COLON, &[space, local]))
    }
}
