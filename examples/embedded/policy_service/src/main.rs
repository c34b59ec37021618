//! A policy service. It listens on the loopback interface, at a port that it prints.
//!
//! | Request | Body | Does |
//! |---|---|---|
//! | `POST /decide` | A [`Request`] | Says whether the policy allows it |
//! | `POST /explain` | A [`Request`] | Gives the rules and the facts that allow it |
//! | `POST /staff` | A `StaffChange` | Changes the staff in one transaction |
//! | `PUT /sources/NAME` | Prolog | Replaces that source, or says what is wrong with it |
//! | `PUT` or `DELETE /tenants/NAME` | Prolog | Gives a tenant rules of its own, or removes them |
//! | `POST /tenants/NAME/decide` | A [`Request`] | Asks `permit/1` of those rules |
//!
//! It checks nobody's identity, which a real service must do for all that changes the policy.

mod service;
#[cfg(test)]
mod tests;

use tokio::net::TcpListener;

mod policy {
    prolog_rt::include_prolog!("policy");
}

/// In Prolog it is `request(User, Size, Owner)`.
#[rustfmt::skip]
#[derive(serde::Deserialize)]
#[derive(prolog_rt::ToTerm, prolog_rt::FromTerm)]
pub struct Request { user: String, size: u32, owner: Option<String> }

#[tokio::main]
async fn main() -> Result<(), prolog_rt::BoxError> {
    let listener = TcpListener::bind("127.0.0.1:0").await?;
    println!("listening on http://{}", listener.local_addr()?);
    Ok(axum::serve(listener, service::router()?).await?)
}
