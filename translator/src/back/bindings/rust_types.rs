//! How a Prolog type is spelt in Rust: as a value, as a parameter, and as the marker that converts it.
//!
//! Paths are absolute, since a program may call its own types `Result` or `Term`.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::regular::RegularTypes;
use crate::back::emit::tuple;
use crate::front::signatures::{Basic, Type};

/// A parameter of a generated function.
pub(super) struct Parameter {
    /// Its type in the function's signature.
    pub declared: TokenStream,
    /// A statement to run first, if it needs one.
    pub prepared: TokenStream,
    /// The expression that builds its term, given a `converter`.
    pub encoded: TokenStream,
}

pub(super) fn term_type() -> TokenStream {
    quote!(::prolog_rt::Term)
}

pub(super) fn result_of(value: TokenStream) -> TokenStream {
    quote!(::core::result::Result<#value, ::prolog_rt::Error>)
}

/// `<items>`, or nothing if there are none.
pub(super) fn angled(items: impl IntoIterator<Item = TokenStream>) -> TokenStream {
    let items: Vec<TokenStream> = items.into_iter().collect();
    if items.is_empty() { quote!() } else { quote!(<#(#items),*>) }
}

fn is_text(of_type: &Type) -> bool {
    use Basic::*;
    matches!(of_type, Type::Basic(Atom | String | Codes | Chars | Text))
}

impl RegularTypes {
    /// The type of an owned value.
    pub fn value(&self, of_type: &Type) -> TokenStream {
        if let Some(own) = self.rust_type(of_type) {
            return quote!(#own);
        }
        let arguments = of_type.arguments().iter().map(|argument| self.value(argument));
        match of_type {
            Type::Any => term_type(),
            Type::Basic(Basic::Integer) => quote!(i64),
            Type::Basic(Basic::Natural) => quote!(u64),
            Type::Basic(Basic::Byte) => quote!(u8),
            Type::Basic(Basic::BigInteger) => quote!(::prolog_rt::BigInt),
            Type::Basic(Basic::Float) => quote!(f64),
            Type::Basic(Basic::Boolean) => quote!(bool),
            Type::Basic(Basic::Char | Basic::Code) => quote!(char),
            Type::Basic(_) => quote!(::std::string::String),
            Type::List(_) => quote!(::std::vec::Vec<#(#arguments)*>),
            Type::Pair(_) => tuple(arguments),
            Type::Regular(number, _) => {
                let (name, arguments) = (&self.get(*number).name, angled(arguments));
                quote!(#name #arguments)
            }
            Type::Parameter(position) => {
                let name = &self.parameters[*position];
                quote!(#name)
            }
        }
    }

    /// The marker that converts a part of an argument.
    pub fn marker(&self, of_type: &Type) -> TokenStream {
        if let Some(own) = self.rust_type(of_type) {
            return quote!(rt::Own<#own>);
        }
        let arguments = angled(of_type.arguments().iter().map(|argument| self.marker(argument)));
        let name = match of_type {
            Type::Any => quote!(Any),
            Type::Basic(Basic::Integer | Basic::Natural | Basic::Byte) => {
                let value = self.value(of_type);
                quote!(Integer<#value>)
            }
            Type::Basic(Basic::BigInteger) => quote!(BigInteger),
            Type::Basic(Basic::Float) => quote!(Float),
            Type::Basic(Basic::Boolean) => quote!(Boolean),
            Type::Basic(Basic::Char) => quote!(Char),
            Type::Basic(Basic::Code) => quote!(Code),
            Type::Basic(Basic::Atom) => quote!(AtomText),
            Type::Basic(Basic::String) => quote!(StringText),
            Type::Basic(Basic::Codes) => quote!(CodesText),
            Type::Basic(Basic::Chars) => quote!(CharsText),
            Type::Basic(Basic::Text) => quote!(AnyText),
            Type::List(_) => quote!(List),
            Type::Pair(_) => quote!(Pair),
            Type::Regular(number, _) => {
                let name = &self.get(*number).name;
                return quote!(markers::#name #arguments);
            }
            Type::Parameter(position) => {
                let name = self.parameter_marker(*position);
                return quote!(#name);
            }
        };
        quote!(rt::#name #arguments)
    }

    /// No name from the program has an underscore before a capital.
    pub fn parameter_marker(&self, position: usize) -> Ident {
        format_ident!("{}_Marker", self.parameters[position])
    }

    /// The marker that converts a whole argument.
    pub fn argument_marker(&self, of_type: &Type) -> TokenStream {
        let marker = self.marker(of_type);
        if self.is_recursive(of_type) { quote!(rt::Deep<#marker>) } else { marker }
    }

    /// A parameter that borrows whatever is not `Copy`. An optional one that is absent is a variable.
    pub fn parameter(&self, name: &Ident, of_type: &Type, is_optional: bool) -> Parameter {
        let (value, marker) = (self.value(of_type), self.argument_marker(of_type));
        let is_copied = matches!(of_type, Type::Basic(basic) if *basic != Basic::BigInteger)
            && !is_text(of_type);
        let mut prepared = quote!();
        let mut is_owned = is_copied;
        let declared = match of_type {
            _ if is_copied => value,
            _ if is_text(of_type) => quote!(&str),
            Type::Any if !is_optional => {
                (prepared, is_owned) = (quote!(let #name: #value = #name.into();), true);
                quote!(impl ::core::convert::Into<#value>)
            }
            Type::List(item) if is_text(item) && !is_optional => {
                quote!(&[impl ::core::convert::AsRef<str>])
            }
            Type::List(item) => {
                let item = self.value(item);
                quote!(&[#item])
            }
            _ => quote!(&#value),
        };
        let encoded = match (is_optional, is_owned) {
            (false, false) => quote!(<#marker>::encode(converter, #name)?),
            (false, true) => quote!(<#marker>::encode(converter, &#name)?),
            (true, false) => quote!(converter.optional::<#marker, _>(#name)?),
            (true, true) => quote!(converter.optional::<#marker, _>(#name.as_ref())?),
        };
        let declared =
            if is_optional { quote!(::core::option::Option<#declared>) } else { declared };
        Parameter { declared, prepared, encoded }
    }
}
