//! One function of WAM code as Rust tokens.

use std::collections::{HashMap, HashSet};

use proc_macro2::{Ident, Literal, Span, TokenStream};
use prolog_rt::__translator::{Form, Instruction};
use quote::{ToTokens, quote};
use syn::Lifetime;

use super::gather::gather;
use super::items::{Constant, Items, Routine};
use super::names::{Scope, snake_case};
use super::size::{SHORT_FUNCTION, drop_entry_tests};
use super::{comments, tuple};
use crate::back::assemble::Assembly;
use crate::back::wam::{
    BlockId, Code, Expr, Function, Label, Local, Stmt, used_locals, visit_expressions,
    visit_statements,
};
use crate::common::kind::Kind;
use crate::middle::analyse::VersionId;

struct Printer<'a> {
    assembly: &'a Assembly<'a>,
    items: &'a Items,
    function: &'a Function,
    routine: &'a Routine,
    /// A native function's version, and the name by which it calls itself.
    recursion: Option<(VersionId, &'a Ident)>,
    scope: Scope<'a>,
    label_scope: Scope<'a>,
    locals: HashMap<Local, Ident>,
    labels: HashMap<Label, Lifetime>,
    used: HashSet<Local>,
    assigned: HashSet<Local>,
}

pub fn print(assembly: &Assembly, items: &Items, routine: &Routine) -> TokenStream {
    match routine {
        Routine::Native(id) => native(assembly, items, *id),
        Routine::Block(id) => block(assembly, items, routine, id),
    }
}

fn block(assembly: &Assembly, items: &Items, routine: &Routine, id: &BlockId) -> TokenStream {
    let function = &assembly.blocks[id];
    let body = Printer::new(assembly, items, routine).whole(function.code.clone());
    let clause = match id {
        BlockId::Entry(_) | BlockId::Reentry(_) | BlockId::Resume(..) => 0,
        BlockId::Retry(_, clauses) => clauses[0],
        BlockId::Clause(_, clause) | BlockId::After { clause, .. } => *clause,
    };
    let doc = comments::lines(assembly.plan, id.version(), clause, &function.places);
    let name = &items.blocks[id];
    // Inlining one block into the next would repeat whole chains of them.
    quote! {
        #(#[doc = #doc])*
        #[inline(never)]
        pub unsafe fn #name(m: &mut Machine) -> Next { #body }
    }
}

fn native(assembly: &Assembly, items: &Items, id: VersionId) -> TokenStream {
    let doc = comments::lines(assembly.plan, id, 0, &assembly.natives[&id].places);
    let name = &items.natives[&id];
    let copies = &items.unrolled[&id];
    let is_short = copies.is_empty() && assembly.natives[&id].size() <= SHORT_FUNCTION;
    let inline = (is_short && !assembly.plan.is_compact(id)).then(|| quote!(#[inline]));
    let callee = |level: usize| copies.get(level).unwrap_or(name);
    let outer = native_named(assembly, items, id, name, callee(0));
    let inner = copies
        .iter()
        .zip(1..)
        .map(|(copy, level)| native_named(assembly, items, id, copy, callee(level)));
    quote! {
        #(#[doc = #doc])*
        #inline
        #outer
        #(
            /// The same, for a further level of the recursion, which then costs no call.
            #[inline(always)]
            #inner
        )*
    }
}

/// A native function under a name, which calls `itself` to recurse.
fn native_named(
    assembly: &Assembly,
    items: &Items,
    id: VersionId,
    name: &Ident,
    itself: &Ident,
) -> TokenStream {
    let (function, version) = (&assembly.natives[&id], &assembly.plan.analysis[id]);
    let routine = Routine::Native(id);
    let mut printer = Printer::new(assembly, items, &routine);
    printer.recursion = Some((id, itself));
    let parameters: Vec<TokenStream> = (function.parameters.iter())
        .map(|&(local, kind)| {
            let (pattern, rust_type) = (printer.pattern(local), rust_type(kind));
            quote!(#pattern: #rust_type)
        })
        .collect();
    let results = tuple(version.outputs().map(|position| rust_type(version.exit_kind(position))));
    let mut code = function.code.clone();
    if items.unrolled[&id].contains(name) {
        drop_entry_tests(&mut code);
    }
    let body = printer.whole(code);
    quote!(pub unsafe fn #name(m: &mut Machine, #(#parameters),*) -> Option<#results> { #body })
}

fn rust_type(kind: Kind) -> TokenStream {
    match kind {
        Kind::Int => quote!(i64),
        Kind::Float => quote!(f64),
        _ => quote!(Cell),
    }
}

fn word(name: &str) -> Ident {
    Ident::new(name, Span::call_site())
}

impl<'a> Printer<'a> {
    fn new(assembly: &'a Assembly<'a>, items: &'a Items, routine: &'a Routine) -> Self {
        let function = routine.function(assembly);
        let mut assigned = HashSet::new();
        visit_statements(&function.code, &mut |statement| {
            if let Stmt::Assign(pairs) = statement {
                assigned.extend(pairs.iter().map(|(local, _)| *local));
            }
        });
        visit_expressions(&function.code, &mut |expression| {
            if let Expr::Address(local) = expression {
                assigned.insert(*local);
            }
        });
        Printer {
            assembly,
            items,
            function,
            routine,
            recursion: None,
            scope: items.scope.inner(),
            label_scope: Scope::default(),
            locals: HashMap::new(),
            labels: HashMap::new(),
            used: used_locals(&function.code),
            assigned,
        }
    }

    fn local(&mut self, local: Local) -> Ident {
        let name = self.function.local_names[local.0].as_deref().filter(|name| *name != "_");
        let claim = || self.scope.claim(&name.map_or("t".into(), snake_case));
        self.locals.entry(local).or_insert_with(claim).clone()
    }

    /// The pattern that introduces a local.
    fn pattern(&mut self, local: Local) -> TokenStream {
        if !self.used.contains(&local) {
            return quote!(_);
        }
        let (name, mutable) =
            (self.local(local), self.assigned.contains(&local).then(|| quote!(mut)));
        quote!(#mutable #name)
    }

    fn label(&mut self, label: Label) -> Lifetime {
        let claim = || {
            let ident = self.label_scope.claim(self.function.label_names[label.0]);
            Lifetime { apostrophe: Span::call_site(), ident }
        };
        self.labels.entry(label).or_insert_with(claim).clone()
    }

    /// The body of the function.
    fn whole(&mut self, mut code: Code) -> TokenStream {
        gather(&mut code);
        self.code(&code, true)
    }

    /// `is_whole` says that the code is the function's body, whose last value needs no `return`.
    fn code(&mut self, code: &Code, is_whole: bool) -> TokenStream {
        let print = |(index, statement)| match self.returned(statement) {
            Some(value) if is_whole && index + 1 == code.len() => value,
            Some(value) => quote!(return #value;),
            None => self.statement(statement),
        };
        code.iter().enumerate().map(print).collect()
    }

    fn body(&mut self, code: &Code) -> TokenStream {
        let code = self.code(code, false);
        quote!({ #code })
    }

    fn returned(&mut self, statement: &Stmt) -> Option<TokenStream> {
        match statement {
            Stmt::Return(value) => Some(self.expression(value)),
            Stmt::Jump(target) => {
                let name = &self.items.blocks[target];
                let Routine::Block(own) = self.routine else { return None };
                let bounces = self.assembly.bounces.contains(&(own.clone(), target.clone()));
                Some(if bounces { quote!(Next::to(#name)) } else { quote!(#name(m)) })
            }
            _ => None,
        }
    }

    fn statement(&mut self, statement: &Stmt) -> TokenStream {
        match statement {
            Stmt::Let(local, value) => {
                let (value, pattern) = (self.expression(value), self.pattern(*local));
                quote!(let #pattern = #value;)
            }
            Stmt::Unpack(locals, array) => {
                let others = (*array == Expr::Registers).then(|| quote!(, ..));
                let array = self.expression(array);
                let names = locals.iter().map(|it| it.map_or(quote!(_), |it| self.pattern(it)));
                quote!(let [#(#names),* #others] = #array;)
            }
            Stmt::Declare(local) => {
                let name = self.local(*local);
                quote!(let #name;)
            }
            Stmt::Assign(pairs) => {
                let targets =
                    tuple(pairs.iter().map(|(local, _)| self.local(*local).into_token_stream()));
                let values = tuple(pairs.iter().map(|(_, value)| self.expression(value)));
                quote!(#targets = #values;)
            }
            Stmt::SetRegister(index, value) => {
                let (register, value) =
                    (self.expression(&Expr::Register(*index)), self.expression(value));
                quote!(#register = #value;)
            }
            Stmt::Do(value) => {
                let value = self.expression(value);
                quote!(#value;)
            }
            Stmt::LetElse(locals, value, otherwise) => {
                let (value, otherwise) = (self.expression(value), self.body(otherwise));
                let pattern = tuple(locals.iter().map(|local| self.pattern(*local)));
                quote!(let Some(#pattern) = #value else #otherwise;)
            }
            Stmt::If(condition, then, otherwise) => {
                let (condition, then) = (self.expression(condition), self.body(then));
                let otherwise = match &otherwise[..] {
                    [] => return quote!(if #condition #then),
                    [chained @ Stmt::If(..)] => self.statement(chained),
                    _ => self.body(otherwise),
                };
                quote!(if #condition #then else #otherwise)
            }
            Stmt::Match(value, arms) => self.selection(value, arms),
            Stmt::Labelled(label, code) => {
                let (label, body) = (self.label(*label), self.body(code));
                quote!(#label: #body)
            }
            Stmt::Loop(label, code) => {
                let (label, body) = (self.label(*label), self.body(code));
                quote!(#label: loop #body)
            }
            Stmt::Break(label) => {
                let label = self.label(*label);
                quote!(break #label;)
            }
            Stmt::Continue(label) => {
                let label = self.label(*label);
                quote!(continue #label;)
            }
            Stmt::Return(_) | Stmt::Jump(_) => unreachable!("`code` prints these"),
        }
    }

    fn selection(&mut self, value: &Expr, arms: &[(Expr, Code)]) -> TokenStream {
        let value = self.expression(value);
        let (patterns, bodies): (Vec<_>, Vec<_>) =
            arms.iter().map(|(pattern, code)| (self.expression(pattern), self.body(code))).unzip();
        match (&patterns[..], &bodies[..]) {
            ([pattern], [body]) => quote!(if #value == #pattern #body),
            _ => quote!(match #value { #(#patterns => #bodies)* _ => {} }),
        }
    }

    fn list(&mut self, expressions: &[Expr]) -> TokenStream {
        let items = expressions.iter().map(|expression| self.expression(expression));
        quote!(#(#items),*)
    }

    /// An expression that can stand beside an operator.
    fn operand(&mut self, expression: &Expr, operator: &str) -> TokenStream {
        let tokens = self.expression(expression);
        match expression {
            Expr::Infix(..) if !matches!(operator, "&&" | "||") => quote!((#tokens)),
            _ => tokens,
        }
    }

    fn instruction(&mut self, instruction: Instruction, operands: &[Expr]) -> TokenStream {
        if instruction.can_be_outlined() && self.assembly.plan.is_compact(self.routine.version()) {
            let (name, operands) = (word(instruction.name()), self.list(operands));
            return quote!(outlined::#name(m, #operands));
        }
        let (start, operands) = match instruction.form() {
            Form::Machine => (quote!(m.), operands),
            Form::Method => {
                let receiver = self.expression(&operands[0]);
                (quote!(#receiver.), &operands[1..])
            }
            Form::Function(owner) => {
                let owner = word(owner);
                (quote!(#owner::), operands)
            }
        };
        let (name, operands) = (word(instruction.name()), self.list(operands));
        quote!(#start #name(#operands))
    }

    fn expression(&mut self, expression: &Expr) -> TokenStream {
        if let Some(constant) = Constant::of(expression) {
            let name = &self.items.constants[&constant];
            return if matches!(constant, Constant::Builtin(..) | Constant::Candidates(..)) {
                quote!(&#name)
            } else {
                quote!(#name)
            };
        }
        match expression {
            Expr::Local(local) => self.local(*local).into_token_stream(),
            Expr::Address(local) => {
                let name = self.local(*local);
                quote!(&raw mut #name)
            }
            Expr::Register(index) => {
                let index = Literal::usize_unsuffixed(*index);
                quote!(m.a[#index])
            }
            Expr::Registers => quote!(m.a),
            Expr::Link(number) => {
                let (array, numbers) = &self.items.links[&self.routine.source(self.assembly.plan)];
                let position = numbers.iter().position(|own| own == number).expect("it is listed");
                let position = Literal::usize_unsuffixed(position);
                quote!(#array[#position])
            }
            Expr::Int(value) if i32::try_from(*value).is_ok() => {
                Literal::i64_unsuffixed(*value).into_token_stream()
            }
            Expr::Int(value) => Literal::i64_suffixed(*value).into_token_stream(),
            Expr::Float(value) if value.is_finite() => {
                format!("{value:?}").parse().expect("Rust reads the floats that it prints")
            }
            Expr::Float(value) => {
                let bits = value.to_bits();
                quote!(f64::from_bits(#bits))
            }
            Expr::Index(index) => Literal::usize_unsuffixed(*index).into_token_stream(),
            Expr::Word(word) => format!("{word:#x}").parse().expect("it is a number"),
            Expr::Small(value) => {
                let value = Literal::i64_unsuffixed(*value);
                quote!(Cell::small(#value))
            }
            Expr::Nil => quote!(Cell::NIL),
            Expr::Unset => quote!(Cell::unset()),
            Expr::OwnLevel => quote!(Cell::own_level()),
            Expr::OwnCondition => quote!(Cell::own_condition()),
            Expr::Point(id) => {
                let name = &self.items.points[id];
                quote!(&#name)
            }
            Expr::Block(id) => self.items.blocks[id].to_token_stream(),
            Expr::Instruction(instruction, operands) => self.instruction(*instruction, operands),
            Expr::Native(id, operands) => {
                let itself = self.recursion.filter(|(own, _)| own == id).map(|(_, name)| name);
                let (operands, name) =
                    (self.list(operands), itself.unwrap_or(&self.items.natives[id]));
                quote!(#name(m, #operands))
            }
            Expr::Infix(operator, operands) => {
                let (left, right) =
                    (self.operand(&operands[0], operator), self.operand(&operands[1], operator));
                let operator: TokenStream =
                    operator.parse().expect("it is one of Rust's operators");
                quote!(#left #operator #right)
            }
            Expr::Not(operand) => {
                let operand = self.operand(operand, "!");
                quote!(!#operand)
            }
            Expr::Array(items) => {
                let items = self.list(items);
                quote!([#items])
            }
            Expr::Slice(items) => {
                let items = self.list(items);
                quote!(&[#items])
            }
            Expr::Some(items) => {
                let value = tuple(items.iter().map(|item| self.expression(item)));
                quote!(Some(#value))
            }
            Expr::None => quote!(None),
            Expr::Atom(_)
            | Expr::Functor(..)
            | Expr::Builtin(..)
            | Expr::Candidates(..)
            | Expr::Callee(..) => {
                unreachable!("constants are printed above")
            }
        }
    }
}
