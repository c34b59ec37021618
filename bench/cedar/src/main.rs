//! Has prolog2rs and Cedar decide the same requests by the same policy, and times both.
//!
//! Cedar's requests are built beforehand. Ours are converted from Rust at each call.

use std::collections::HashSet;
use std::hint::black_box;

use cedar_policy::{
    Authorizer, Context, Decision, Entities, Entity, EntityUid, PolicySet, RestrictedExpression,
};
use prolog_rt::BoxError;

#[path = "../../embedded/src/timing.rs"]
mod timing;

mod policy {
    prolog_rt::include_prolog!("policy");
}

const POLICY: &str = r#"
    forbid (principal in Group::"blocked", action, resource);
    permit (principal, action, resource) when { context has owner && context.owner == principal };
    permit (principal in Group::"staff", action, resource) when { context.size < 10 };
"#;

const USERS: u32 = 10_000;

#[derive(prolog_rt::ToTerm, prolog_rt::FromTerm)]
pub struct Request {
    user: String,
    size: u32,
    owner: Option<String>,
}

fn name(user: u32) -> String {
    format!("user{user}")
}

fn is_staff(user: &u32) -> bool {
    user % 2 == 0
}

fn is_blocked(user: &u32) -> bool {
    user % 7 == 0
}

fn uid(kind: &str, name: &str) -> Result<EntityUid, BoxError> {
    Ok(format!("{kind}::\"{name}\"").parse()?)
}

fn entities() -> Result<Entities, BoxError> {
    let [staff, blocked] = [uid("Group", "staff")?, uid("Group", "blocked")?];
    let mut all =
        [&staff, &blocked].map(|it| Entity::new_no_attrs(it.clone(), HashSet::new())).to_vec();
    for user in 0..USERS {
        let groups = [is_staff(&user).then_some(&staff), is_blocked(&user).then_some(&blocked)];
        let groups = groups.into_iter().flatten().cloned().collect();
        all.push(Entity::new_no_attrs(uid("User", &name(user))?, groups));
    }
    Ok(Entities::from_entities(all, None)?)
}

fn for_cedar(Request { user, size, owner }: &Request) -> Result<cedar_policy::Request, BoxError> {
    let mut context = vec![("size".to_owned(), RestrictedExpression::new_long((*size).into()))];
    if let Some(owner) = owner {
        context
            .push(("owner".to_owned(), RestrictedExpression::new_entity_uid(uid("User", owner)?)));
    }
    let (user, action, resource) = (uid("User", user)?, uid("Action", "write")?, uid("File", "a")?);
    Ok(cedar_policy::Request::new(user, action, resource, Context::from_pairs(context)?, None)?)
}

fn main() -> Result<(), BoxError> {
    let request = |number: u32| {
        let user = number * 7919 % USERS;
        let owner = [None, Some(user), Some(user + 1)][number as usize % 3];
        Request { user: name(user), size: number % 19, owner: owner.map(name) }
    };
    let requests: Vec<Request> = (0..USERS).map(request).collect();

    let ours = policy::SharedEngine::new()?;
    ours.assert_all_staff((0..USERS).filter(is_staff).map(name))?;
    let blocked = (0..USERS).filter(is_blocked);
    ours.assert_all(blocked.map(|user| prolog_rt::Term::compound("blocked", [name(user)])))?;

    let (policies, entities) = (POLICY.parse::<PolicySet>()?, entities()?);
    let theirs: Vec<_> = requests.iter().map(for_cedar).collect::<Result<_, _>>()?;
    let authorizer = Authorizer::new();
    let cedar_allows = |request: &cedar_policy::Request| {
        authorizer.is_authorized(request, &policies, &entities).decision() == Decision::Allow
    };

    let mut allowed = 0;
    for (own, other) in requests.iter().zip(&theirs) {
        assert_eq!(ours.allowed(own)?, cedar_allows(other));
        allowed += u32::from(cedar_allows(other));
    }
    println!("both allow the same {allowed} of {USERS} requests");
    let (mut own, mut other) = (requests.iter().cycle(), theirs.iter().cycle());
    timing::report("prolog2rs", USERS, || _ = black_box(ours.allowed(own.next().unwrap())));
    timing::report("cedar-policy", USERS, || _ = black_box(cedar_allows(other.next().unwrap())));
    Ok(())
}
