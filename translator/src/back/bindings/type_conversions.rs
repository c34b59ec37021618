//! The public conversions of a regular type. Each passes the work on to its marker.

use proc_macro2::TokenStream;
use quote::quote;

use super::regular::RegularTypes;
use super::rust_types::{angled, result_of, term_type};
use crate::front::signatures::Type;

impl RegularTypes {
    /// `ToTerm` and `FromTerm`, with which it can be a part of the host's own types.
    pub(super) fn trait_conversions(&self, number: usize, value: &TokenStream) -> TokenStream {
        let own = self.get(number);
        let (name, parameters) = (&own.name, &self.parameters[..own.parameter_count]);
        let markers = angled(parameters.iter().map(|parameter| quote!(rt::Own<#parameter>)));
        let [to_generics, from_generics] = [quote!(ToTerm), quote!(FromTerm)].map(|bound| {
            angled(parameters.iter().map(|parameter| quote!(#parameter: ::prolog_rt::#bound)))
        });
        quote! {
            impl #to_generics ::prolog_rt::ToTerm for #value {
                #[inline]
                fn to_heap<'h>(&self, heap: &mut rt::Heap<'h>) -> rt::Conversion<'h, rt::Handle<'h>> {
                    rt::to_heap::<markers::#name #markers, _>(PROMISE, heap, self)
                }
            }

            impl #from_generics ::prolog_rt::FromTerm for #value {
                #[inline]
                fn from_heap<'h>(heap: &mut rt::Heap<'h>, term: rt::Handle<'h>) -> rt::Conversion<'h, Self> {
                    rt::from_heap::<markers::#name #markers>(PROMISE, heap, term)
                }
            }
        }
    }

    /// To and from `Term`, for a type without parameters.
    pub(super) fn conversions(&self, whole: &Type) -> TokenStream {
        let (value, marker, term) = (self.value(whole), self.argument_marker(whole), term_type());
        let result = result_of(quote!(Self));
        quote! {
            impl ::core::convert::From<&#value> for #term {
                fn from(value: &#value) -> Self {
                    rt::to_term::<#marker, _>(PROMISE, value)
                }
            }

            impl ::core::convert::From<#value> for #term {
                fn from(value: #value) -> Self {
                    rt::to_term::<#marker, _>(PROMISE, &value)
                }
            }

            impl ::core::convert::TryFrom<&#term> for #value {
                type Error = ::prolog_rt::Error;

                fn try_from(term: &#term) -> #result {
                    rt::from_term::<#marker>(PROMISE, term)
                }
            }

            impl ::core::convert::TryFrom<#term> for #value {
                type Error = ::prolog_rt::Error;

                fn try_from(term: #term) -> #result {
                    rt::from_term::<#marker>(PROMISE, &term)
                }
            }
        }
    }
}
