//! The methods that group calls, and the engine that threads share.
//!
//! Each typed method of `SharedEngine` has one of its workers run that of `Engine`:
//!
//! ```text
//! pub fn fib(&self, n: i64) -> Result<i64, Error> {
//!     rt::call_shared(&self.0, |engine| Engine::fib(Typed_(engine), n))
//! }
//! ```

use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::{format_ident, quote};
use syn::{FnArg, ImplItem, ImplItemFn, ItemImpl, ReturnType};

use super::documentation::documentation;
use super::functions::argument_names;
use super::rust_types::result_of;
use super::{Api, Dynamic};
use crate::back::emit::names::{PublicScope, quoted};
use crate::back::emit::tuple;
use crate::front::signatures::indicator;

/// They are claimed after all others, so that no export loses its name to one.
pub(super) struct EngineNames {
    transaction: Ident,
    within: Ident,
    /// For each dynamic predicate that is exported, the method that adds many facts.
    bulk: Vec<Option<Ident>>,
}

impl EngineNames {
    pub fn claim(scope: &mut PublicScope, dynamic: &[Dynamic]) -> EngineNames {
        let (transaction, within) = (scope.claim("transaction"), scope.claim("within"));
        let bulk = |dynamic: &Dynamic| {
            let [assert, ..] = dynamic.updates.as_ref()?;
            Some(scope.claim(&assert.to_string().replacen("assert", "assert_all", 1)))
        };
        EngineNames { transaction, within, bulk: dynamic.iter().map(bulk).collect() }
    }
}

impl Api {
    /// The methods of `Engine` that make several calls.
    pub(super) fn grouping_methods(&self) -> TokenStream {
        let EngineNames { transaction, within, bulk } = &self.engine_names;
        let bulk = self.dynamic.iter().zip(bulk);
        let bulk =
            bulk.filter_map(|(dynamic, name)| Some(self.bulk_method(dynamic, name.as_ref()?)));
        let result = result_of(quote!(Value_));
        quote! {
            #(#bulk)*

            /// Runs `changes`, and undoes what it does to dynamic predicates unless it gives `Ok`.
            pub fn #transaction<Value_>(&self, changes: impl ::core::ops::FnOnce(&Engine) -> #result) -> #result {
                self.0.transaction(|_| changes(self))
            }

            /// Runs `calls`, and has `token` cover every query that they start on the engine that they get.
            pub fn #within<Value_>(
                &self,
                token: &::prolog_rt::CancelToken,
                calls: impl ::core::ops::FnOnce(&Engine) -> #result,
            ) -> #result {
                self.0.within(token, |_| calls(self))
            }
        }
    }

    fn bulk_method(&self, dynamic: &Dynamic, method: &Ident) -> TokenStream {
        let (arguments, names) = (&dynamic.signature.arguments, argument_names(&dynamic.signature));
        let row = tuple(arguments.iter().map(|argument| self.types.value(&argument.of_type)));
        let pattern = tuple(names.iter().map(|name| quote!(#name)));
        let encoded = arguments.iter().zip(&names).map(|(argument, name)| {
            let marker = self.types.argument_marker(&argument.of_type);
            quote!(<#marker>::encode(converter, &#name)?)
        });
        let (name, shown) = (&*dynamic.predicate.name, quoted(&indicator(&dynamic.predicate)));
        let text = documentation("", &format!("Adds many facts to {shown}, in one transaction."));
        let nothing = result_of(quote!(()));
        quote! {
            #text
            pub fn #method(&self, facts: impl ::core::iter::IntoIterator<Item = #row>) -> #nothing {
                self.0.transaction(|engine| {
                    for #pattern in facts {
                        rt::Update::Assert.apply(PROMISE, engine, #name, |converter| Ok([#(#encoded),*]))?;
                    }
                    Ok(())
                })
            }
        }
    }

    /// `SharedEngine`, given the `methods` of `Engine` and the regular `types`.
    pub(super) fn shared_engine(&self, methods: &TokenStream, types: &TokenStream) -> TokenStream {
        let is_taken = has_word(types.clone(), "SharedEngine");
        let name = format_ident!("SharedEngine{}", if is_taken { "_" } else { "" });
        let all: ItemImpl = syn::parse_quote!(impl Engine { #methods });
        // A Rust predicate is defined before the engine is shared.
        let defines =
            |name: &Ident| self.dynamic.iter().any(|it| it.definition.as_ref() == Some(name));
        let methods = all.items.iter().filter_map(|item| match item {
            ImplItem::Fn(method) if !defines(&method.sig.ident) => Some(forwarded(method)),
            _ => None,
        });
        let module = quoted(&self.module);
        let summary = format!(" An engine that runs {module} for all threads, with one database.");
        let started = result_of(quote!(#name));
        quote! {
            #[doc = #summary]
            ///
            /// Queries as text, reloading and users' rules are methods of the
            /// [`prolog_rt::SharedEngine`] that it dereferences to.
            #[derive(Debug)]
            pub struct #name(::prolog_rt::SharedEngine);

            impl #name {
                /// Starts an engine, and runs the program's directives on it.
                pub fn new() -> #started {
                    #name::with_limits(::prolog_rt::Limits::new())
                }

                /// Starts an engine whose limits hold for its directives too.
                pub fn with_limits(limits: ::prolog_rt::Limits) -> #started {
                    ::core::convert::TryFrom::try_from(Engine::with_limits(limits)?)
                }

                #(#methods)*
            }

            impl ::core::convert::TryFrom<Engine> for #name {
                type Error = ::prolog_rt::Error;

                fn try_from(engine: Engine) -> #started {
                    ::core::convert::TryFrom::try_from(engine.0).map(#name)
                }
            }

            impl ::core::ops::Deref for #name {
                type Target = ::prolog_rt::SharedEngine;

                fn deref(&self) -> &::prolog_rt::SharedEngine {
                    &self.0
                }
            }

            /// An `Engine` is a transparent wrapper, and a worker runs the same program.
            fn Typed_(worker: &::prolog_rt::Engine) -> &Engine {
                unsafe { &*::core::ptr::from_ref(worker).cast() }
            }
        }
    }
}

fn has_word(tokens: TokenStream, word: &str) -> bool {
    tokens.into_iter().any(|token| matches!(token, TokenTree::Ident(name) if name == word))
}

/// A method with the same documentation and signature, which calls `method` on a worker.
fn forwarded(ImplItemFn { attrs, sig, .. }: &ImplItemFn) -> TokenStream {
    let parameters = sig.inputs.iter().filter_map(|input| match input {
        FnArg::Typed(parameter) => Some(&parameter.pat),
        FnArg::Receiver(_) => None,
    });
    let iterates = matches!(&sig.output, ReturnType::Type(_, returned)
        if matches!(&**returned, syn::Type::Path(it)
            if it.path.segments.last().is_some_and(|last| last.ident == "Solutions")));
    let (way, name) =
        (if iterates { quote!(open_shared) } else { quote!(call_shared) }, &sig.ident);
    quote! {
        #(#attrs)*
        pub #sig {
            rt::#way(&self.0, |engine| Engine::#name(Typed_(engine), #(#parameters),*))
        }
    }
}
