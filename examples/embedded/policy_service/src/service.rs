//! The routes, and the way from a task to the engine.

use std::collections::HashMap;
use std::sync::{Arc, RwLock};
use std::time::Duration;

use axum::extract::{Path, State};
use axum::http::StatusCode;
use axum::response::{IntoResponse, Response};
use axum::routing::{post, put};
use axum::{Json, Router};
use prolog_rt::{CancelToken, Diagnostic, Error, ErrorKind, Limits, Sandbox, SharedRules, ToTerm};
use serde_json::{Value, json};

use crate::{Request, policy};

const PATIENCE: Duration = Duration::from_secs(10);

struct Service {
    policy: policy::SharedEngine,
    tenants: RwLock<HashMap<String, Arc<SharedRules>>>,
}

type Shared = State<Arc<Service>>;
type Reply = Result<Json<Value>, Failure>;

pub fn router() -> Result<Router, Error> {
    let limits = Limits::new().memory(64 << 20).file_access(false).process_access(false);
    let policy = policy::SharedEngine::with_limits(limits.time(PATIENCE))?;
    Ok(Router::new()
        .route("/decide", post(decide))
        .route("/explain", post(explain))
        .route("/staff", post(change_staff))
        .route("/sources/{name}", put(reload))
        .route("/tenants/{name}", put(add_tenant).delete(remove_tenant))
        .route("/tenants/{name}/decide", post(decide_for_tenant))
        .with_state(Arc::new(Service { policy, tenants: RwLock::default() })))
}

/// Runs `work` on a thread that may block. Its token is cancelled if the request is given up.
async fn blocking<T: Send + 'static>(
    work: impl FnOnce(&CancelToken) -> Result<T, Error> + Send + 'static,
) -> Result<T, Error> {
    let token = CancelToken::with_timeout(PATIENCE);
    let _guard = token.cancel_on_drop();
    tokio::task::spawn_blocking(move || work(&token)).await.expect("the work does not panic")
}

async fn decide(State(service): Shared, Json(request): Json<Request>) -> Reply {
    let allowed =
        blocking(move |token| service.policy.within(token, |it| it.allowed(&request))).await?;
    Ok(Json(json!({ "allowed": allowed })))
}

async fn explain(State(service): Shared, Json(request): Json<Request>) -> Reply {
    let found = blocking(move |token| {
        let query = service.policy.query("allowed(R)").bind("R", request.to_term()?);
        query.within(token).proofs().next().transpose()
    });
    let proof = found.await?.map(|(_, proof)| proof.to_string());
    Ok(Json(json!({ "allowed": proof.is_some(), "proof": proof })))
}

#[derive(serde::Deserialize)]
struct StaffChange {
    join: Vec<String>,
    leave: Vec<String>,
}

async fn change_staff(State(service): Shared, Json(change): Json<StaffChange>) -> Reply {
    let count = blocking(move |_| {
        service.policy.transaction(|facts| {
            change.leave.iter().try_for_each(|name| facts.retract_all_staff(Some(name)))?;
            facts.assert_all_staff(change.join)?;
            facts.headcount()
        })
    });
    Ok(Json(json!({ "headcount": count.await? })))
}

async fn reload(State(service): Shared, Path(name): Path<String>, text: String) -> Reply {
    let warnings = blocking(move |_| service.policy.reload(&name, &text)).await?;
    Ok(Json(json!({ "diagnostics": shown(&warnings) })))
}

async fn add_tenant(State(service): Shared, Path(name): Path<String>, text: String) -> Reply {
    let warnings = blocking(move |_| {
        let sandbox = Sandbox::new().allow("allowed/1").allow("staff/1").inferences(100_000);
        let rules = service.policy.load_rules(&name, &text, &sandbox)?;
        let warnings = shown(rules.warnings());
        // Removing the earlier rules may wait for a transaction, so the lock is let go first.
        let earlier = service.tenants.write().unwrap().insert(name, Arc::new(rules));
        drop(earlier);
        Ok(warnings)
    });
    Ok(Json(json!({ "diagnostics": warnings.await? })))
}

async fn remove_tenant(State(service): Shared, Path(name): Path<String>) -> Reply {
    let rules = service.tenants.write().unwrap().remove(&name).ok_or(Failure::NoTenant)?;
    let remove = move |_: &CancelToken| {
        drop(rules);
        Ok(Json(json!({})))
    };
    Ok(blocking(remove).await?)
}

async fn decide_for_tenant(
    State(service): Shared,
    Path(name): Path<String>,
    Json(request): Json<Request>,
) -> Reply {
    let rules = service.tenants.read().unwrap().get(&name).cloned().ok_or(Failure::NoTenant)?;
    let answer = blocking(move |token| {
        rules.query("permit(R)").bind("R", request.to_term()?).within(token).first()
    });
    Ok(Json(json!({ "allowed": answer.await?.is_some() })))
}

fn shown(diagnostics: &[Diagnostic]) -> Vec<String> {
    diagnostics.iter().map(Diagnostic::to_string).collect()
}

enum Failure {
    NoTenant,
    Prolog(Error),
}

impl From<Error> for Failure {
    fn from(error: Error) -> Failure {
        Failure::Prolog(error)
    }
}

impl IntoResponse for Failure {
    fn into_response(self) -> Response {
        let Failure::Prolog(error) = self else {
            let body = json!({ "error": "there is no such tenant" });
            return (StatusCode::NOT_FOUND, Json(body)).into_response();
        };
        let status = match error.kind() {
            ErrorKind::TimeLimit => StatusCode::SERVICE_UNAVAILABLE,
            _ => StatusCode::UNPROCESSABLE_ENTITY,
        };
        let body = json!({ "error": error.to_string(), "diagnostics": shown(error.diagnostics()) });
        (status, Json(body)).into_response()
    }
}
