//! The Rust types that `orders.pl` works on.

#![forbid(unsafe_code)]
#![allow(missing_docs)]

use prolog_rt::{FromTerm, ToTerm};

#[derive(Clone, Debug, PartialEq, ToTerm, FromTerm)]
pub struct Request {
    pub user: String,
    pub size: u32,
    pub owner: Option<String>,
}

#[derive(Debug, PartialEq, ToTerm, FromTerm)]
pub enum Expression<N> {
    #[prolog(transparent)]
    Number(N),
    #[prolog(rename = "+")]
    Sum(Box<Self>, Box<Self>),
    #[prolog(rename = "-")]
    Negation(Box<Expression<N>>),
}
