//! The methods that change a dynamic predicate, or define it in Rust.

use proc_macro2::{Ident, Literal, TokenStream};
use quote::quote;

use super::documentation::documentation;
use super::functions::{Inputs, argument_names, mode_line};
use super::rust_types::result_of;
use super::{Api, Dynamic};
use crate::back::emit::names::quoted;
use crate::back::emit::tuple;
use crate::front::signatures::{Determinism, Direction, indicator};

impl Api {
    pub(super) fn dynamic_tokens(&self, dynamic: &Dynamic) -> TokenStream {
        let updates = dynamic.updates.as_ref().map(|names| self.updates(dynamic, names));
        let definition = dynamic.definition.as_ref().map(|name| self.definition(dynamic, name));
        quote!(#updates #definition)
    }

    fn updates(
        &self,
        dynamic: &Dynamic,
        [assert, retract, retract_all]: &[Ident; 3],
    ) -> TokenStream {
        let (name, shown) = (&*dynamic.predicate.name, quoted(&indicator(&dynamic.predicate)));
        let Inputs { declared, prepared, builder, .. } =
            self.inputs(&dynamic.signature, |_| Some(false));
        let Inputs { declared: pattern, builder: pattern_builder, .. } =
            self.inputs(&dynamic.signature, |_| Some(true));
        let (nothing, whether) = (result_of(quote!(())), result_of(quote!(bool)));
        let [assert_text, retract_text, retract_all_text] = [
            format!("Adds a fact to {shown}, after its other clauses."),
            format!("Removes the first such fact of {shown}, and says whether there was one."),
            format!("Removes every clause of {shown} that matches. `None` matches anything."),
        ]
        .map(|text| documentation("", &text));
        quote! {
            #assert_text
            pub fn #assert(&self, #declared) -> #nothing {
                #prepared
                rt::Update::Assert.apply(PROMISE, &self.0, #name, #builder).map(|_| ())
            }

            #retract_text
            pub fn #retract(&self, #declared) -> #whether {
                #prepared
                rt::Update::Retract.apply(PROMISE, &self.0, #name, #builder)
            }

            #retract_all_text
            pub fn #retract_all(&self, #pattern) -> #nothing {
                rt::Update::RetractAll.apply(PROMISE, &self.0, #name, #pattern_builder).map(|_| ())
            }
        }
    }

    fn definition(
        &self,
        Dynamic { predicate, signature, .. }: &Dynamic,
        method: &Ident,
    ) -> TokenStream {
        let arguments = signature.arguments.iter().enumerate().zip(argument_names(signature));
        let (inputs, outputs): (Vec<_>, Vec<_>) =
            arguments.partition(|it| it.0.1.direction == Direction::Input);
        let input_types =
            inputs.iter().map(|((_, argument), _)| self.types.value(&argument.of_type));
        let decoded =
            inputs.iter().map(|((position, argument), _)| self.decoded(*position, argument));
        let value =
            tuple(outputs.iter().map(|((_, argument), _)| self.types.value(&argument.of_type)));
        let pattern = tuple(outputs.iter().map(|(_, name)| quote!(#name)));
        let unified = outputs.iter().map(|((position, argument), name)| {
            let (marker, position) = (
                self.types.argument_marker(&argument.of_type),
                Literal::usize_unsuffixed(*position),
            );
            quote!(converter.unify::<#marker, _>(arguments[#position], &#name)?)
        });
        let unified =
            unified.reduce(|earlier, next| quote!(#earlier && #next)).unwrap_or(quote!(true));

        let (mut define, mut generics) = (quote!(define_semidet), quote!());
        let (returned, adapted) = match signature.answers.determinism() {
            Determinism::Det => (value, quote!(.map(Some))),
            Determinism::Semidet if outputs.is_empty() => {
                (quote!(bool), quote!(.map(|holds| holds.then_some(()))))
            }
            Determinism::Semidet => (quote!(::core::option::Option<#value>), quote!()),
            Determinism::Nondet => {
                define = quote!(define_nondet);
                generics = quote! {
                    <Answers_: ::core::iter::IntoIterator<Item = #value, IntoIter: ::core::marker::Send> + 'static>
                };
                (quote!(Answers_), quote!())
            }
        };
        let own = format!(
            "Defines {} by a function from its inputs to its outputs, in place of any clauses.",
            mode_line(predicate, signature)
        );
        let text = documentation(&signature.documentation, &own);
        let (name, arity) = (&*predicate.name, Literal::usize_unsuffixed(predicate.arity));
        let nothing = result_of(quote!(()));
        quote! {
            #text
            pub fn #method #generics(
                &self,
                mut function: impl ::core::ops::FnMut(#(#input_types),*) -> ::core::result::Result<#returned, ::prolog_rt::BoxError>
                    + ::core::marker::Send
                    + 'static,
            ) -> #nothing {
                rt::#define(
                    PROMISE,
                    &self.0,
                    #name,
                    #arity,
                    move |converter, arguments| Ok(function(#(#decoded),*) #adapted),
                    |converter, arguments, #pattern| Ok(#unified),
                )
            }
        }
    }
}
