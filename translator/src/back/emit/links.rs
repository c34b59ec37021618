//! The definitions that tie a program's functions to its image.

use proc_macro2::{Ident, Literal, TokenStream};
use quote::quote;

use super::items::{Constant, Items};
use crate::back::assemble::Assembly;
use crate::back::wam::{BlockId, frame_slots};

pub(super) fn definitions(assembly: &mut Assembly, items: &Items) -> TokenStream {
    // Code is compiled with the value of a constant or a plain static, and so again when that changes.
    // Nothing writes to these.
    let kind = if assembly.plan.program.is_large() { quote!(static mut) } else { quote!(const) };
    let constants: TokenStream = items
        .constants
        .iter()
        .map(|(it, name)| constant(assembly, items, it, name, &kind))
        .collect();
    let links = items.links.values().map(|(name, numbers)| {
        let (count, numbers) = (number(numbers.len()), numbers.iter().copied().map(number));
        quote!(#kind #name: [u32; #count] = [#(#numbers),*];)
    });
    let points = items.points.iter().map(|(id, name)| point(assembly, items, id, name));
    let count = assembly.entries.last_key_value().map_or(0, |(last, _)| last + 1);
    let count = number(count as usize);
    let entries = assembly.entries.iter().map(|(&index, id)| {
        let (index, block) = (number(index as usize), &items.blocks[id]);
        quote!((#index, #block))
    });
    quote! {
        /// The compiled code of each predicate in the image.
        const ENTRIES: &[Option<Block>] = &entries::<#count>(&[#(#entries),*]);
        #constants
        #(#links)*
        #(#points)*
    }
}

fn number(value: usize) -> Literal {
    Literal::usize_unsuffixed(value)
}

fn constant(
    assembly: &mut Assembly,
    items: &Items,
    constant: &Constant,
    name: &Ident,
    kind: &TokenStream,
) -> TokenStream {
    let mut atom = |text: &str| number(assembly.linker.atom(text) as usize);
    match constant {
        Constant::Atom(text) => {
            let atom = atom(text);
            quote!(const #name: Cell = atom(#atom);)
        }
        Constant::Functor(text, arity) => {
            let (atom, arity) = (atom(text), number(*arity));
            quote!(const #name: Functor = functor(#atom, #arity);)
        }
        Constant::Builtin(text, arity) => {
            let arity = number(*arity);
            quote!(static #name: Semidet = semidet(#text, #arity);)
        }
        Constant::Callee(_, index) => {
            let index = number(*index);
            quote!(#kind #name: u32 = #index;)
        }
        Constant::Candidates(version, clauses) => {
            let candidates = (0..clauses.len()).map(|first| {
                let point = &items.points[&BlockId::Retry(*version, clauses[first..].to_vec())];
                let clause = number(clauses[first]);
                quote!((#clause, &#point))
            });
            let count = number(clauses.len());
            quote!(static #name: [Candidate; #count] = [#(#candidates),*];)
        }
    }
}

fn point(assembly: &Assembly, items: &Items, id: &BlockId, name: &Ident) -> TokenStream {
    let (plan, block) = (assembly.plan, &items.blocks[id]);
    let value = if let BlockId::After { version, clause, saved, .. } = id {
        let slots = frame_slots(plan, *version, *clause, saved).into_iter().map(number);
        quote!(Point::with_slots(#block, &[#(#slots),*]))
    } else {
        let arity = number(plan.analysis[id.version()].entry.len());
        quote!(Point::with_first(#block, #arity))
    };
    let fallback = assembly.fallbacks.get(id).map(|&predicate| number(predicate as usize));
    let fallback = fallback.map(|predicate| quote!(.or_interpret(#predicate)));
    let site = assembly.sites.get(id).map(|&site| number(site as usize));
    let site = site.map(|site| quote!(.at(#site)));
    quote!(static #name: Point = #value #fallback #site;)
}
