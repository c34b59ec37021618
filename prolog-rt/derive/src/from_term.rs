//! The code that reads a term.
//!
//! ```text
//! if let Some([a, b]) = heap.arguments(term, "rect") {
//!     return Ok(Self::Rect { width: field::<f64>(heap, a, "...")?, height: field::<f64>(heap, b, "...")? });
//! }
//! Err(heap.mismatch("shape", term))
//! ```

use proc_macro2::TokenStream;
use quote::quote;
use syn::Data;

use crate::model::{Field, Form, Model, Route, Shape};

pub fn items(model: &Model) -> TokenStream {
    let (rt, name) = (&model.runtime, &model.input.ident);
    let (bound, send) = (quote!(#rt::FromTerm), quote!(::core::marker::Send));
    let generics = model.generics(&bound, send.clone(), |field, is_skipped| {
        let read = match field.route {
            Route::Serde => Some(quote!(#rt::__derive::DeserializeOwned + #send)),
            Route::String => Some(bound.clone()),
            Route::Own | Route::Dict => None,
        };
        let default = (is_skipped || field.has_default).then(|| quote!(::core::default::Default));
        read.into_iter().chain(default).collect()
    });
    let (parameters, arguments, bounds) = generics.split_for_impl();
    let body = body(model);
    let try_from = [quote!(#rt::Term), quote!(&#rt::Term)].map(|source| {
        quote! {
            #[automatically_derived]
            impl #parameters ::core::convert::TryFrom<#source> for #name #arguments #bounds {
                type Error = #rt::Error;

                fn try_from(__term: #source) -> ::core::result::Result<Self, #rt::Error> {
                    <Self as #bound>::from_term(&__term)
                }
            }
        }
    });
    quote! {
        #[automatically_derived]
        impl #parameters #bound for #name #arguments #bounds {
            fn from_heap<'__heap>(
                __heap: &mut #rt::convert::Heap<'__heap>,
                __term: #rt::convert::Handle<'__heap>,
            ) -> #rt::convert::Conversion<'__heap, Self> {
                #body
            }
        }

        #(#try_from)*
    }
}

fn body(model: &Model) -> TokenStream {
    let is_struct = matches!(model.input.data, Data::Struct(_));
    if let [only @ Shape { form: Form::Transparent, .. }] = &model.shapes[..]
        && is_struct
    {
        let value = value(only, |field| {
            let (of_type, unwrap) = reader(model, field);
            quote!(__heap.get::<#of_type>(__term)? #unwrap)
        });
        return quote!(::core::result::Result::Ok(#value));
    }
    // A transparent variant may take any term, so the others go first.
    let (loose, exact): (Vec<_>, Vec<_>) =
        model.shapes.iter().partition(|shape| shape.form == Form::Transparent);
    let attempts = exact.into_iter().chain(loose).map(|shape| attempt(model, shape, is_struct));
    let name = &model.name;
    quote! {
        #(#attempts)*
        ::core::result::Result::Err(__heap.mismatch(#name, __term))
    }
}

/// A statement that returns if the term is of this shape.
fn attempt(model: &Model, shape: &Shape, is_struct: bool) -> TokenStream {
    let (rt, name) = (&model.runtime, &shape.name);
    let locals = shape.fields.iter().map(|field| &field.local);
    let read = |field: &Field| {
        let ((of_type, unwrap), Field { local, place, .. }) = (reader(model, field), field);
        quote!(#rt::__derive::field::<#of_type>(__heap, #local, #place)? #unwrap)
    };
    let (test, value) = match shape.form {
        Form::Compound => (
            quote!(let ::core::option::Option::Some([#(#locals),*]) = __heap.arguments(__term, #name)),
            value(shape, read),
        ),
        Form::Dict => (
            quote!(#rt::__derive::is_dict(__heap, __term, #name, #is_struct)),
            value(shape, |field| entry(model, field, read(field))),
        ),
        Form::Transparent => {
            let (of_type, unwrap) = reader(model, &shape.fields[0]);
            (
                quote!(let ::core::result::Result::Ok(__value) = __heap.get::<#of_type>(__term)),
                value(shape, |_| quote!(__value #unwrap)),
            )
        }
    };
    quote!(if #test { return ::core::result::Result::Ok(#value); })
}

/// Looks a field up in a dict, and then does `read`.
fn entry(model: &Model, field: &Field, read: TokenStream) -> TokenStream {
    let (rt, Field { local, key, of_type, .. }) = (&model.runtime, field);
    if !field.has_default {
        return quote!({ let #local = #rt::__derive::required(__heap, __term, #key)?; #read });
    }
    quote! {
        match __heap.entry(__term, #key) {
            ::core::option::Option::Some(#local) => #read,
            ::core::option::Option::None => <#of_type as ::core::default::Default>::default(),
        }
    }
}

fn value(shape: &Shape, read: impl Fn(&Field) -> TokenStream) -> TokenStream {
    let (path, members) = (&shape.path, shape.fields.iter().map(|field| &field.member));
    let values = shape.fields.iter().map(read);
    let skipped = shape.skipped.iter().map(|Field { member, of_type, .. }| {
        quote!(#member: <#of_type as ::core::default::Default>::default())
    });
    quote!(#path { #(#members: #values,)* #(#skipped,)* })
}

/// The type as which a field is read, and what leads from that to its value.
fn reader(model: &Model, Field { of_type, route, .. }: &Field) -> (TokenStream, TokenStream) {
    let rt = &model.runtime;
    match route {
        Route::Own | Route::String => (quote!(#of_type), quote!()),
        Route::Dict => (quote!(#rt::convert::Dict<#of_type>), quote!(.0)),
        Route::Serde => (quote!(#rt::convert::Serde<#of_type>), quote!(.0)),
    }
}
