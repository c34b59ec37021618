//! The module that holds the API.

use proc_macro2::TokenStream;
use quote::quote;

use super::Api;
use super::rust_types::result_of;
use crate::back::assemble::Assembly;
use crate::back::emit::names::quoted;
use crate::back::emit::{ApiItems, SHARED_FILE};

impl Api {
    /// The public items of a library. They stand beside the module `generated`.
    pub fn tokens(&self, assembly: &Assembly, derives: &[syn::Path]) -> ApiItems {
        let indexes =
            assembly.plan.program.entries.iter().map(|(id, _)| assembly.linker.by_name(*id));
        let (methods, free): (TokenStream, TokenStream) = self
            .functions
            .iter()
            .zip(indexes)
            .map(|(function, index)| self.function_tokens(function, index))
            .unzip();
        let updates = self.dynamic.iter().map(|dynamic| self.dynamic_tokens(dynamic));
        let types = self.types.tokens(derives);
        let grouping = self.grouping_methods();
        let methods = quote!(#methods #(#updates)* #grouping);
        let shared = self.shared_engine(&methods, &types);
        let module = &*self.module;
        let summary =
            format!(" An engine that runs {}, with its own database and limits.", quoted(module));
        let (started, result) = (result_of(quote!(Engine)), result_of(quote!(Value_)));
        let own = quote! {
            #[allow(unused_imports)]
            pub use api::*;

            /// The typed functions of the program.
            ///
            /// Its names and comments come from the Prolog source, and a crate may use only some.
            #[allow(
                unsafe_code, unused, non_camel_case_types, non_shorthand_field_patterns,
                non_snake_case, private_interfaces, unreachable_pub, rustdoc::all,
                clippy::all, clippy::pedantic, clippy::nursery, clippy::restriction
            )]
            mod api {
                use ::prolog_rt::__bindings::{self as rt, Decode as _, Encode as _};

                /// No cell here outlives the converter that it came with.
                const PROMISE: rt::Promise = unsafe { rt::Promise::new() };

                #free

                #[doc = #summary]
                ///
                /// It can move to another thread. Queries as text, limits and streams are methods of
                /// the [`prolog_rt::Engine`] that it dereferences to.
                #[derive(Debug)]
                #[repr(transparent)]
                pub struct Engine(::prolog_rt::Engine);

                impl Engine {
                    /// Starts an engine, and runs the program's directives on it.
                    pub fn new() -> #started {
                        Engine::with_limits(::prolog_rt::Limits::new())
                    }

                    /// Starts an engine whose limits hold for its directives too.
                    pub fn with_limits(limits: ::prolog_rt::Limits) -> #started {
                        rt::start(&super::generated::PROGRAM, #module, limits).map(Engine)
                    }

                    #methods
                }

                ::prolog_rt::__with_threads! {
                    include!(#SHARED_FILE);
                }

                impl ::core::ops::Deref for Engine {
                    type Target = ::prolog_rt::Engine;

                    fn deref(&self) -> &::prolog_rt::Engine {
                        &self.0
                    }
                }

                /// Runs `calls` on this thread's default engine, which the free functions use.
                pub fn with_engine<Value_>(calls: impl ::core::ops::FnOnce(&Engine) -> #result) -> #result {
                    rt::DefaultEngine::with(&DEFAULT_ENGINE, calls)
                }

                ::std::thread_local! {
                    static DEFAULT_ENGINE: rt::DefaultEngine<Engine> = const { rt::DefaultEngine::new(Engine::new) };
                }

                #types
            }
        };
        ApiItems { own, shared }
    }
}
