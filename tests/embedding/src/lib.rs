//! The programs that the tests call.

/// The program of the manual.
pub mod routes {
    prolog_rt::include_prolog!("routes");
}

/// Errors with places, and plunit tests.
pub mod graph {
    prolog_rt::include_prolog!("graph");
}

/// Types and names.
pub mod values {
    prolog_rt::include_prolog!("values");
}

/// Limits, the database and Rust predicates.
pub mod control {
    prolog_rt::include_prolog!("control");
}

/// Shared engines, reloads, users' rules and proofs.
pub mod office {
    prolog_rt::include_prolog!("office");
}

/// Compiled code whose assumptions the host breaks.
pub mod changing {
    prolog_rt::include_prolog!("changing");
}

/// Two files without a module, in the ISO dialect.
pub mod iso {
    prolog_rt::include_prolog!("iso");
}

/// What the manual's later examples call.
pub mod manual {
    prolog_rt::include_prolog!("manual");
}

/// The program of the manual's builder.
pub mod policy {
    prolog_rt::include_prolog!("policy");
}

pub mod own_types;

/// Rules over the types of `own_types`, and regular types that SWI-Prolog also loads.
pub mod orders {
    prolog_rt::include_prolog!("orders");
}

/// A type with a big integer, which serde stores.
pub mod money {
    prolog_rt::include_prolog!("money");
}

/// Foreign predicates, and dynamic ones that another module defines.
pub mod gate {
    prolog_rt::include_prolog!("gate");
}
