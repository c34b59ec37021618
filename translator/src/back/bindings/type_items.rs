//! The Rust items of a regular type: its definition, its marker and its conversions.
//!
//! A type with one compound value is a struct, and any other is an enum.

use std::collections::HashMap;

use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};

use super::documentation::documentation;
use super::regular::{Alternative, RegularTypes};
use super::rust_types::angled;
use crate::back::emit::names::{PublicScope, camel_case, quoted, snake_case};
use crate::front::signatures::{Basic, Type};

/// One alternative, as Rust has it.
struct Variant<'a> {
    alternative: &'a Alternative,
    /// `Type::Name`, or `Type` for a struct.
    path: TokenStream,
    /// The name and the type of each field, and the marker that converts it.
    fields: Vec<(Ident, TokenStream, TokenStream)>,
    has_named_fields: bool,
}

impl Variant<'_> {
    /// The variant as an expression or a pattern.
    fn with(&self, parts: impl Iterator<Item = TokenStream>) -> TokenStream {
        let (path, names) = (&self.path, self.fields.iter().map(|field| &field.0));
        match (self.fields.is_empty(), self.has_named_fields) {
            (true, _) => path.clone(),
            (false, true) => quote!(#path { #(#names: #parts),* }),
            (false, false) => quote!(#path(#(#parts),*)),
        }
    }

    /// The fields as its definition has them, with their brackets.
    fn declared_fields(&self, visibility: TokenStream) -> TokenStream {
        let comment = |position: usize| match self.alternative {
            Alternative::Constructor(_, fields) => &*fields[position].comment,
            _ => "",
        };
        let fields = self.fields.iter().enumerate().map(|(position, (name, of_type, _))| {
            let own = format!("Argument {} of {}.", position + 1, names(self.alternative).1);
            let text = documentation(comment(position), &own);
            match self.has_named_fields {
                true => quote!(#text #visibility #name: #of_type),
                false if comment(position).is_empty() => quote!(#of_type),
                false => quote!(#text #of_type),
            }
        });
        match (self.fields.is_empty(), self.has_named_fields) {
            (true, _) => quote!(),
            (false, true) => quote!({ #(#fields),* }),
            (false, false) => quote!((#(#fields),*)),
        }
    }

    fn locals(&self) -> Vec<Ident> {
        (1..=self.fields.len()).map(|number| format_ident!("field{number}")).collect()
    }

    fn encoding(&self) -> TokenStream {
        let locals = self.locals();
        let pattern = self.with(locals.iter().map(|local| quote!(#local)));
        let markers = self.fields.iter().map(|field| &field.2);
        let term = match self.alternative {
            Alternative::Constructor(name, _) => {
                let name = &**name;
                quote!({
                    let arguments = [#(<#markers>::encode(converter, #locals)?),*];
                    converter.construct(#name, &arguments)
                })
            }
            Alternative::Integer(value) => {
                let value = Literal::i64_unsuffixed(*value);
                quote!(Ok(rt::Cell::small(#value)))
            }
            Alternative::Included(..) => quote!(#(<#markers>::encode(converter, #locals))*),
        };
        quote!(#pattern => #term,)
    }

    fn decoding(&self) -> TokenStream {
        let locals = self.locals();
        let markers = self.fields.iter().map(|field| &field.2);
        let (test, value) = match self.alternative {
            Alternative::Constructor(name, _) => {
                let name = &**name;
                let parts = markers
                    .zip(&locals)
                    .map(|(marker, local)| quote!(<#marker>::decode(converter, #local)?));
                (
                    quote!(let Some([#(#locals),*]) = converter.destructure(term, #name)),
                    self.with(parts),
                )
            }
            Alternative::Integer(value) => {
                let value = Literal::i64_unsuffixed(*value);
                (quote!(term.deref() == rt::Cell::small(#value)), self.path.clone())
            }
            Alternative::Included(..) => (
                quote!(let Ok(value) = #(<#markers>::decode(converter, term))*),
                self.with([quote!(value)].into_iter()),
            ),
        };
        quote!(if #test { return Ok(#value); })
    }
}

/// The stem of an alternative's name, and how the manual would write its term.
fn names(alternative: &Alternative) -> (String, String) {
    match alternative {
        Alternative::Constructor(name, fields) => match (&**name, fields.len()) {
            ("[]", 0) => ("Nil".into(), quoted("[]")),
            ("[|]", 2) => ("Cons".into(), quoted("[_|_]")),
            (_, 0) => (camel_case(name), quoted(name)),
            (_, arity) => (camel_case(name), quoted(&format!("{name}/{arity}"))),
        },
        Alternative::Integer(value) => (camel_case(&value.to_string()), quoted(&value.to_string())),
        Alternative::Included(name, _) => (camel_case(name), format!("Any {}", quoted(name))),
    }
}

impl RegularTypes {
    /// The items of every type. `derives` are the user's own.
    pub fn tokens(&self, derives: &[syn::Path]) -> TokenStream {
        let numbers = (0..self.all.len())
            .filter(|&number| self.all[number].as_ref().is_some_and(|it| it.rust_type.is_none()));
        let (items, markers): (TokenStream, TokenStream) = numbers
            .map(|number| (self.items(number, derives), self.marker_definition(number)))
            .unzip();
        quote! {
            #items

            /// For each type, the marker that converts its values.
            mod markers {
                #markers
            }
        }
    }

    fn marker_definition(&self, number: usize) -> TokenStream {
        let own = self.get(number);
        let (name, parameters) = (&own.name, &self.parameters[..own.parameter_count]);
        match parameters {
            [] => quote!(pub struct #name;),
            _ => quote!(pub struct #name<#(#parameters),*>(#(#parameters),*);),
        }
    }

    fn items(&self, number: usize, derives: &[syn::Path]) -> TokenStream {
        let own = self.get(number);
        let (name, prolog_name) = (&own.name, &*own.prolog_name);
        let whole = Type::Regular(number, (0..own.parameter_count).map(Type::Parameter).collect());
        let (value, marker) = (self.value(&whole), self.marker(&whole));
        let (body, variants) = self.definition(number, &value);

        let summary = format!("The regular type {}.", quoted(prolog_name));
        let documentation = documentation(&own.documentation, &summary);
        let derives = self.derives(number, derives);
        let parameters = &self.parameters[..own.parameter_count];
        let markers: Vec<Ident> =
            (0..own.parameter_count).map(|it| self.parameter_marker(it)).collect();
        let both = parameters.iter().zip(&markers);
        let encode_generics =
            angled(both.map(|(value, marker)| quote!(#value, #marker: rt::Encode<#value>)));
        let decode_generics = angled(markers.iter().map(|marker| quote!(#marker: rt::Decode)));
        let decoded = angled(markers.iter().map(|marker| quote!(#marker::Value)));
        let encodings = variants.iter().map(Variant::encoding);
        let (included, exact): (Vec<_>, Vec<_>) =
            variants.iter().partition(|it| matches!(it.alternative, Alternative::Included(..)));
        let decodings = exact.into_iter().chain(included).map(Variant::decoding);
        let conversions = parameters.is_empty().then(|| self.conversions(&whole));
        let traits = self.trait_conversions(number, &value);
        quote! {
            #documentation
            #[derive(#(#derives),*)]
            #body

            #conversions
            #traits

            impl #encode_generics rt::Encode<#value> for #marker {
                fn encode(converter: &mut rt::Converter, value: &#value) -> rt::Converted<rt::Cell> {
                    converter.descend()?;
                    match value { #(#encodings)* }
                }
            }

            impl #decode_generics rt::Decode for #marker {
                type Value = #name #decoded;

                fn decode(converter: &mut rt::Converter, term: rt::Cell) -> rt::Converted<Self::Value> {
                    converter.descend()?;
                    #(#decodings)*
                    Err(converter.mismatch(#prolog_name, term))
                }
            }
        }
    }

    fn definition(&self, number: usize, value: &TokenStream) -> (TokenStream, Vec<Variant<'_>>) {
        let (name, alternatives) = (&self.get(number).name, &self.get(number).alternatives);
        if let [only @ Alternative::Constructor(_, fields)] = &alternatives[..]
            && !fields.is_empty()
        {
            let variant = self.variant(number, only, quote!(#name), true);
            let fields = variant.declared_fields(quote!(pub));
            return (quote!(pub struct #value #fields), vec![variant]);
        }
        let mut scope = PublicScope::new(&[]);
        let stems: Vec<(String, String)> = alternatives.iter().map(names).collect();
        let mut counts = HashMap::<&str, usize>::new();
        stems.iter().for_each(|(stem, _)| *counts.entry(stem).or_default() += 1);
        let (mut declared, mut variants) = (Vec::new(), Vec::new());
        for (position, (alternative, (stem, written))) in
            alternatives.iter().zip(&stems).enumerate()
        {
            let is_shared = counts[stem.as_str()] > 1;
            let own = match alternative {
                Alternative::Constructor(_, fields) if is_shared => {
                    scope.claim(&format!("{stem}{}", fields.len()))
                }
                _ => scope.claim(stem),
            };
            let is_named =
                self.has_named_fields && matches!(alternative, Alternative::Constructor(..));
            let variant = self.variant(number, alternative, quote!(#name::#own), is_named);
            let text = documentation(&self.get(number).comments[position], &format!("{written}."));
            let fields = variant.declared_fields(quote!());
            declared.push(quote!(#text #own #fields));
            variants.push(variant);
        }
        (quote!(pub enum #value { #(#declared),* }), variants)
    }

    fn variant<'a>(
        &self,
        owner: usize,
        alternative: &'a Alternative,
        path: TokenStream,
        has_named_fields: bool,
    ) -> Variant<'a> {
        let mut scope = PublicScope::new(&[]);
        let mut field = |position: usize, name: Option<&str>, of_type: &Type| {
            let name =
                scope.claim(&name.map_or_else(|| format!("field{}", position + 1), snake_case));
            let (value, marker) = (self.value(of_type), self.marker(of_type));
            match self.needs_box(owner, of_type) {
                true => (name, quote!(::std::boxed::Box<#value>), quote!(rt::Boxed<#marker>)),
                false => (name, value, marker),
            }
        };
        let fields = match alternative {
            Alternative::Constructor(_, fields) => (fields.iter().enumerate())
                .map(|(position, own)| field(position, own.name.as_deref(), &own.of_type))
                .collect(),
            Alternative::Integer(_) => Vec::new(),
            Alternative::Included(_, included) => vec![field(0, None, included)],
        };
        Variant { alternative, path, fields, has_named_fields }
    }

    /// Every standard trait that the fields allow, and then the user's.
    fn derives(&self, number: usize, extra: &[syn::Path]) -> Vec<syn::Path> {
        let is_plain = |alternative: &Alternative| match alternative {
            Alternative::Constructor(_, fields) => fields.is_empty(),
            other => matches!(other, Alternative::Integer(_)),
        };
        let whole = Type::Regular(number, Vec::new());
        // The host's own types may hold floats too.
        let is_inexact =
            |part| part == &Type::Basic(Basic::Float) || self.rust_type(part).is_some();
        let is_exact = !self.reached(&whole).into_iter().any(is_inexact);
        let is_copied = self.get(number).alternatives.iter().all(is_plain);
        let standard = [
            ("Clone", true),
            ("Copy", is_copied),
            ("Debug", true),
            ("PartialEq", true),
            ("Eq", is_exact),
            ("Hash", is_exact),
        ];
        let standard =
            standard.into_iter().filter(|it| it.1).map(|(name, _)| format_ident!("{name}"));
        let is_among_extra = |name: &Ident| {
            extra.iter().any(|path| path.segments.last().is_some_and(|it| it.ident == *name))
        };
        standard
            .filter(|name| !is_among_extra(name))
            .map(syn::Path::from)
            .chain(extra.iter().cloned())
            .collect()
    }
}
