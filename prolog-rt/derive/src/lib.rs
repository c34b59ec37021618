//! The derives `ToTerm` and `FromTerm`.
//!
//! This crate is an internal part of `prolog-rt`. It uses none of the others, and the code that it
//! writes has no `unsafe`.

#![forbid(unsafe_code)]

mod from_term;
mod model;
mod names;
mod options;
mod to_term;

use proc_macro::TokenStream;
use syn::DeriveInput;

use model::Model;

/// Derives `ToTerm`, and `From` for `Term`, for a struct or an enum.
///
/// A struct or a variant is a compound term with an argument for each field, or an atom if it has
/// none. Its name is in snake case. These options go in `#[prolog(...)]`:
///
/// | Option | On | Meaning |
/// |---|---|---|
/// | `rename = "name"` | A type, a variant, a field of a dict | Its name in Prolog |
/// | `rename_all = "kebab-case"` | An enum, a dict | The style of the names of its variants or keys |
/// | `transparent` | A struct or a variant with one field | It is the term of that field |
/// | `dict` | A struct or a variant with named fields | It is a dict, whose tag is its name |
/// | `dict` | A field that is a map | It is a dict, and not a list of pairs |
/// | `string` | A field of text | It is a string object, and not an atom |
/// | `serde` | A field | It converts through serde |
/// | `skip` | A field | It is left out, and is read as its `Default` |
/// | `default` | A field of a dict | A missing key gives its `Default` |
/// | `crate = "path"` | A type | Where `prolog_rt` is |
#[proc_macro_derive(ToTerm, attributes(prolog))]
pub fn derive_to_term(input: TokenStream) -> TokenStream {
    derive(input, to_term::items)
}

/// Derives `FromTerm`, and `TryFrom<Term>`, for a struct or an enum.
///
/// It reads the terms that [`ToTerm`] makes, and has the same options.
#[proc_macro_derive(FromTerm, attributes(prolog))]
pub fn derive_from_term(input: TokenStream) -> TokenStream {
    derive(input, from_term::items)
}

fn derive(input: TokenStream, items: fn(&Model) -> proc_macro2::TokenStream) -> TokenStream {
    let derived = syn::parse(input).and_then(|input: DeriveInput| Ok(items(&Model::of(&input)?)));
    derived.unwrap_or_else(syn::Error::into_compile_error).into()
}

/// This crate's source as a `Source`, since a crate of macros can export nothing else.
#[cfg(feature = "own-source")]
#[doc(hidden)]
#[proc_macro]
pub fn own_source(_: TokenStream) -> TokenStream {
    let folder = include_dir::include_dir!("$CARGO_MANIFEST_DIR/src");
    let files = folder.files().filter_map(|file| {
        let name = file.path().to_str().filter(|name| !name.starts_with('.'))?;
        let (path, bytes) =
            (format!("src/{name}"), proc_macro2::Literal::byte_string(file.contents()));
        Some(quote::quote!((#path, #bytes)))
    });
    let manifest = include_str!("../Cargo.toml");
    quote::quote!(Source { folder: "derive", manifest: #manifest, files: &[#(#files),*], folders: &[] })
        .into()
}
