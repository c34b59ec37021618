//! The code that builds a term.
//!
//! ```text
//! Self::Rect { width: ref a, height: ref b, .. } => {
//!     let arguments = [heap.put::<f64>(a)?, heap.put::<f64>(b)?];
//!     heap.compound("rect", &arguments)
//! }
//! ```

use proc_macro2::TokenStream;
use quote::quote;

use crate::model::{Field, Form, Model, Route, Shape};

pub fn items(model: &Model) -> TokenStream {
    let (rt, name) = (&model.runtime, &model.input.ident);
    let sync = quote!(::core::marker::Sync);
    let generics =
        model.generics(&quote!(#rt::ToTerm), sync.clone(), |field, _| match field.route {
            Route::Serde => vec![quote!(#rt::__derive::Serialize + #sync)],
            Route::String => vec![quote!(::core::convert::AsRef<str>)],
            Route::Own | Route::Dict => Vec::new(),
        });
    let (parameters, arguments, bounds) = generics.split_for_impl();
    let arms = model.shapes.iter().map(|shape| arm(model, shape));
    quote! {
        #[automatically_derived]
        impl #parameters #rt::ToTerm for #name #arguments #bounds {
            fn to_heap<'__heap>(
                &self,
                __heap: &mut #rt::convert::Heap<'__heap>,
            ) -> #rt::convert::Conversion<'__heap, #rt::convert::Handle<'__heap>> {
                match *self { #(#arms)* }
            }
        }

        #[automatically_derived]
        impl #parameters ::core::convert::From<#name #arguments> for #rt::Term #bounds {
            fn from(__value: #name #arguments) -> Self {
                #rt::__derive::term_of(&__value)
            }
        }

        #[automatically_derived]
        impl #parameters ::core::convert::From<&#name #arguments> for #rt::Term #bounds {
            fn from(__value: &#name #arguments) -> Self {
                #rt::__derive::term_of(__value)
            }
        }
    }
}

fn arm(model: &Model, Shape { path, name, form, fields, .. }: &Shape) -> TokenStream {
    let bindings = fields.iter().map(|Field { member, local, .. }| quote!(#member: ref #local));
    let terms = fields.iter().map(|field| term(model, field));
    let keys = fields.iter().map(|field| &field.key);
    let body = match form {
        Form::Transparent => quote!(#(#terms)*),
        Form::Compound => quote! {
            let __arguments = [#(#terms?),*];
            __heap.compound(#name, &__arguments)
        },
        Form::Dict => quote! {
            let __entries = [#((#keys, #terms?)),*];
            __heap.dict(#name, &__entries)
        },
    };
    quote!(#path { #(#bindings,)* .. } => { #body })
}

/// Each names the type of the field, so that an error points at that.
fn term(model: &Model, Field { local, of_type, route, .. }: &Field) -> TokenStream {
    let rt = &model.runtime;
    match route {
        Route::Own => quote!(__heap.put::<#of_type>(#local)),
        Route::String => {
            quote!(__heap.string(<#of_type as ::core::convert::AsRef<str>>::as_ref(#local)))
        }
        Route::Dict => quote!(__heap.put(&#rt::convert::Dict::<&#of_type>(#local))),
        Route::Serde => quote!(__heap.put(&#rt::convert::Serde::<&#of_type>(#local))),
    }
}
