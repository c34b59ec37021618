//! Making sure that the runtime has the cargo features of the libraries that a program uses.

use proc_macro2::TokenStream;
use prolog_rt::__generated::has_feature;
use prolog_rt::__translator::{Diagnostic, Features, Severity};
use quote::quote;

/// An error for each feature that this translator was built without.
pub fn refusals(features: &Features) -> impl Iterator<Item = Diagnostic> {
    features.required.iter().filter(|feature| !has_feature(feature)).map(|feature| Diagnostic {
        severity: Severity::Error,
        message: format!("the program uses a library that needs the cargo feature `{feature}`"),
        place: None,
        help: Some("switch it on for both `prolog2rs` and `prolog-rt` in Cargo.toml".into()),
    })
}

/// Rust that compiles only against a runtime that has the features.
pub fn guards(features: &Features) -> TokenStream {
    let guards = features.required.iter().map(|feature| {
        let message = format!("this Prolog program needs the feature `{feature}` of `prolog-rt`");
        quote! { const _: () = assert!(::prolog_rt::__generated::has_feature(#feature), #message); }
    });
    guards.collect()
}
