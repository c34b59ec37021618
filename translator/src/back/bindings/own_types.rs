//! The host's own types, which the builder lets stand for names of types.

use prolog_rt::__translator::{Diagnostic, Severity};
use quote::format_ident;

use super::regular::{RegularType, RegularTypes};
use crate::front::signatures::{Signatures, Type, TypeDeclaration};

/// The type of a declaration, if it is the host's own.
pub(super) fn read(
    declared: &TypeDeclaration,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<RegularType> {
    let (path, name) = (declared.rust_type.as_ref()?, &declared.predicate.name);
    let rust_type = syn::parse_str(path).unwrap_or_else(|_| {
        let message = format!("`{path}`, which `rust_type` gives for `{name}`, is not a Rust type");
        let help = Some("write its whole path, such as `crate::Request`".into());
        diagnostics.push(Diagnostic { severity: Severity::Error, message, place: None, help });
        syn::parse_quote!(())
    });
    Some(RegularType {
        name: format_ident!("Own"),
        prolog_name: name.clone(),
        parameter_count: 0,
        alternatives: Vec::new(),
        comments: Vec::new(),
        documentation: String::new(),
        rust_type: Some(rust_type),
    })
}

impl RegularTypes {
    /// The Rust type, if the type is the host's own.
    pub fn rust_type(&self, of_type: &Type) -> Option<&syn::Type> {
        let Type::Regular(number, _) = of_type else { return None };
        self.all[*number].as_ref()?.rust_type.as_ref()
    }

    /// A warning for each name that no signature and no type has, as it is likely to be misspelt.
    pub fn unused_rust_types(&self, signatures: &Signatures) -> Vec<Diagnostic> {
        let arguments = signatures.by_predicate.values().flatten().flat_map(|it| &it.arguments);
        let fields = self.all.iter().flatten().flat_map(RegularType::types);
        let name = |part: &Type| match part {
            Type::Regular(number, _) => {
                self.rust_type(part).map(|_| &self.get(*number).prolog_name)
            }
            _ => None,
        };
        let parts = arguments.map(|it| &it.of_type).chain(fields).flat_map(Type::parts);
        let used: Vec<_> = parts.filter_map(name).collect();
        let warning = |own: &RegularType| Diagnostic {
            severity: Severity::Warning,
            message: format!("`rust_type` names `{}`, which no signature uses", own.prolog_name),
            place: None,
            help: Some(format!("a mode line uses it as in `+Name:{}`", own.prolog_name)),
        };
        let own = self.all.iter().flatten().filter(|it| it.rust_type.is_some());
        own.filter(|it| !used.contains(&&it.prolog_name)).map(warning).collect()
    }
}

#[cfg(test)]
mod tests {
    use crate::pipeline::{Product, Request, translate};

    fn messages(name: &str, path: &str) -> Vec<String> {
        let folder = tempfile::tempdir().unwrap();
        let file = folder.path().join("rules.pl");
        std::fs::write(&file, ":- pred ok(+list(request)) + semidet.\nok([]).\n").unwrap();
        let request = Request {
            files: vec![file],
            product: Product::Library,
            rust_types: [(name.to_owned(), path.to_owned())].into(),
            ..Request::default()
        };
        translate(&request).diagnostics.into_iter().map(|it| it.message).collect()
    }

    #[test]
    fn a_wrong_name_or_path_is_reported() {
        assert_eq!(messages("request", "crate::Request"), [""; 0]);
        let unused = "`rust_type` names `reqest`, which no signature uses";
        assert!(messages("reqest", "crate::Request").contains(&unused.to_owned()));
        let invalid = "`crate::`, which `rust_type` gives for `request`, is not a Rust type";
        assert_eq!(messages("request", "crate::"), [invalid]);
    }
}
