//! A type checker over a Rust enum. Both `Expr` and `Type` are regular types of the Prolog source.

use prolog_rt::{Error, Term};

mod typing {
    prolog_rt::include_prolog!("typing");
}

use typing::{Expr, Type};

fn name(name: &str) -> Expr {
    Expr::Name(name.into())
}

fn lambda(parameter: &str, body: Expr) -> Expr {
    Expr::Lambda(parameter.into(), Box::new(body))
}

fn apply(function: Expr, argument: Expr) -> Expr {
    Expr::Apply(Box::new(function), Box::new(argument))
}

fn programs() -> [Expr; 4] {
    [
        lambda("x", Expr::Add(Box::new(name("x")), Box::new(Expr::Number(1)))),
        lambda("f", lambda("x", Expr::List(vec![apply(name("f"), name("x"))]))),
        lambda("x", apply(name("x"), name("x"))),
        Expr::List(vec![Expr::Number(1), Expr::Truth(true)]),
    ]
}

fn shown(of_type: &Type) -> String {
    match of_type {
        Type::Int => "int".into(),
        Type::Bool => "bool".into(),
        Type::List(item) => format!("[{}]", shown(item)),
        Type::Function(from, to) => format!("({} -> {})", shown(from), shown(to)),
        Type::Variable(number) => format!("t{number}"),
    }
}

fn check(program: &Expr) -> Result<String, Error> {
    Ok(typing::type_of(program)?.as_ref().map_or("ill typed".into(), shown))
}

fn main() -> Result<(), Error> {
    for program in programs() {
        println!("{} : {}", Term::from(&program), check(&program)?);
    }
    Ok(())
}

#[test]
fn programs_get_their_most_general_types() -> Result<(), Error> {
    let types = programs().iter().map(check).collect::<Result<Vec<_>, _>>()?;
    assert_eq!(types, ["(int -> int)", "((t0 -> t1) -> (t0 -> [t1]))", "ill typed", "ill typed"]);
    main()
}
