//! The method and the free function that call a predicate in one mode.
//!
//! ```text
//! pub fn fib(&self, n: i64) -> Result<i64, Error> {
//!     const ENTRY: rt::Entry = rt::Entry::new(PROMISE, 7, "fib/2");
//!     ENTRY.det(
//!         &self.0,
//!         |converter| Ok([<rt::Integer<i64>>::encode(converter, &n)?, converter.variable()]),
//!         |converter, arguments| Ok(<rt::Integer<i64>>::decode(converter, arguments[1])?),
//!     )
//! }
//! ```

use proc_macro2::{Ident, Literal, TokenStream};
use prolog_rt::__translator::PredicateName;
use quote::quote;

use super::documentation::documentation;
use super::rust_types::{Parameter, result_of};
use super::{Api, Function};
use crate::back::emit::names::{PublicScope, quoted, snake_case};
use crate::back::emit::tuple;
use crate::front::signatures::{Argument, Determinism, Direction, Signature, Type, indicator};

/// The locals of generated functions.
const OWN_LOCALS: &[&str] = &["converter", "arguments", "engine", "function"];

/// The parameters of a function, and the closure that builds a call's arguments from them.
pub(super) struct Inputs {
    pub names: Vec<Ident>,
    pub declared: TokenStream,
    pub prepared: TokenStream,
    pub builder: TokenStream,
}

/// A Rust name for each argument.
pub(super) fn argument_names(signature: &Signature) -> Vec<Ident> {
    let mut scope = PublicScope::new(OWN_LOCALS);
    let name = |(position, argument): (usize, &Argument)| {
        scope.claim(
            &argument.name.as_deref().map_or_else(|| format!("arg{}", position + 1), snake_case),
        )
    };
    signature.arguments.iter().enumerate().map(name).collect()
}

/// A signature as PlDoc would write it, without the types.
pub(super) fn mode_line(predicate: &PredicateName, signature: &Signature) -> String {
    let argument = |argument: &Argument| {
        let mark = match argument.direction {
            Direction::Input => '+',
            Direction::Output => '-',
            Direction::Either => '?',
        };
        format!("{mark}{}", argument.name.as_deref().unwrap_or_default())
    };
    let arguments: Vec<String> = signature.arguments.iter().map(argument).collect();
    let arguments =
        if arguments.is_empty() { String::new() } else { format!("({})", arguments.join(", ")) };
    let determinism = format!("{:?}", signature.answers.determinism()).to_lowercase();
    quoted(&format!("{}{arguments} is {determinism}", predicate.name))
}

impl Api {
    /// `is_optional` says of each argument whether its parameter is an `Option`, if it has one.
    pub(super) fn inputs(
        &self,
        signature: &Signature,
        is_optional: impl Fn(&Argument) -> Option<bool>,
    ) -> Inputs {
        let (mut names, mut declared, mut statements, mut terms) = (vec![], vec![], vec![], vec![]);
        for (argument, name) in signature.arguments.iter().zip(argument_names(signature)) {
            let Some(is_optional) = is_optional(argument) else {
                terms.push(quote!(converter.variable()));
                continue;
            };
            let Parameter { declared: of_type, prepared, encoded } =
                self.types.parameter(&name, &argument.of_type, is_optional);
            declared.push(quote!(#name: #of_type));
            statements.push(prepared);
            terms.push(encoded);
            names.push(name);
        }
        Inputs {
            names,
            declared: quote!(#(#declared),*),
            prepared: quote!(#(#statements)*),
            builder: quote!(|converter| Ok([#(#terms),*])),
        }
    }

    /// The expression that reads an argument, given a `converter` and the `arguments`.
    pub(super) fn decoded(&self, position: usize, argument: &Argument) -> TokenStream {
        let (marker, position) =
            (self.types.argument_marker(&argument.of_type), Literal::usize_unsuffixed(position));
        quote!(<#marker>::decode(converter, arguments[#position])?)
    }

    /// The method and the free function. `index` is that of the entry point in the image.
    pub(super) fn function_tokens(
        &self,
        function: &Function,
        index: usize,
    ) -> (TokenStream, TokenStream) {
        let Function { name, predicate, signature } = function;
        // A term can be a variable itself, so it needs no `Option`.
        let Inputs { names, declared, prepared, builder } = self.inputs(signature, |argument| {
            (argument.direction != Direction::Output)
                .then_some(argument.direction == Direction::Either && argument.of_type != Type::Any)
        });
        let outputs = || {
            signature.arguments.iter().enumerate().filter(|it| it.1.direction != Direction::Input)
        };
        let value = tuple(outputs().map(|(_, argument)| self.types.value(&argument.of_type)));
        let decoded = tuple(outputs().map(|(position, argument)| self.decoded(position, argument)));

        let (index, indicator) = (Literal::usize_unsuffixed(index), indicator(predicate));
        let closures = quote!((&self.0, #builder, |converter, arguments| Ok(#decoded)));
        let single = |value, body| (result_of(value), body, None);
        let (returned, body, shared) = match signature.answers.determinism() {
            Determinism::Det => single(value, quote!(ENTRY.det #closures)),
            Determinism::Semidet if outputs().next().is_none() => {
                single(quote!(bool), quote!(Ok(ENTRY.semidet #closures?.is_some())))
            }
            Determinism::Semidet => {
                single(quote!(::core::option::Option<#value>), quote!(ENTRY.semidet #closures))
            }
            Determinism::Nondet => (
                quote!(::prolog_rt::Solutions<'_, #value>),
                quote!(ENTRY.nondet #closures),
                Some(quote!(::prolog_rt::Solutions<'static, #value>)),
            ),
        };
        let access = if shared.is_some() { quote!(open) } else { quote!(with) };
        let free_returned = shared.as_ref().unwrap_or(&returned);

        let line = mode_line(predicate, signature);
        let method_text = documentation(&signature.documentation, &format!("Calls {line}."));
        let free_text = documentation(
            &signature.documentation,
            &format!("Calls {line} on this thread's default engine."),
        );
        let method = quote! {
            #method_text
            pub fn #name(&self, #declared) -> #returned {
                const ENTRY: rt::Entry = rt::Entry::new(PROMISE, #index, #indicator);
                #prepared
                #body
            }
        };
        let free = quote! {
            #free_text
            pub fn #name(#declared) -> #free_returned {
                rt::DefaultEngine::#access(&DEFAULT_ENGINE, |engine| Engine::#name(engine, #(#names),*))
            }
        };
        (method, free)
    }
}
