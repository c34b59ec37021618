//! The service as a client sees it, and the examples of `docs/rule-engine.md`.

use std::io::{Read, Write};
use std::net::{SocketAddr, TcpStream};
use std::sync::Arc;
use std::thread;
use std::time::Duration;

use prolog_rt::{BoxError, CancelToken, ErrorKind, Sandbox, ToTerm};
use serde_json::{Value, json};

use crate::{Request, policy, service};

struct Client(SocketAddr);

impl Client {
    /// Sends a request that starts with `line`, and gives the status and the body of the reply.
    fn send(&self, line: &str, body: impl ToString) -> (u16, Value) {
        let (mut stream, body) = (TcpStream::connect(self.0).unwrap(), body.to_string());
        let headers = "Host: localhost\r\nConnection: close\r\nContent-Type: application/json";
        write!(
            stream,
            "{line} HTTP/1.1\r\n{headers}\r\nContent-Length: {}\r\n\r\n{body}",
            body.len()
        )
        .unwrap();
        let mut reply = String::new();
        stream.read_to_string(&mut reply).unwrap();
        let (head, body) = reply.split_once("\r\n\r\n").unwrap();
        (head.split(' ').nth(1).unwrap().parse().unwrap(), serde_json::from_str(body).unwrap())
    }

    fn allows(&self, path: &str, user: &str, size: u32) -> bool {
        let (status, reply) =
            self.send(&format!("POST {path}"), json!({ "user": user, "size": size }));
        assert_eq!(status, 200, "{reply}");
        reply["allowed"] == true
    }
}

#[test]
fn the_service_decides_explains_reloads_and_takes_users_rules() -> Result<(), BoxError> {
    let runtime = tokio::runtime::Runtime::new()?;
    let listener = runtime.block_on(tokio::net::TcpListener::bind("127.0.0.1:0"))?;
    let client = Client(listener.local_addr()?);
    runtime.spawn(axum::serve(listener, service::router()?).into_future());

    let staff = client.send("POST /staff", json!({ "join": ["ann", "bob", "cy"], "leave": [] }));
    assert_eq!(staff, (200, json!({ "headcount": 3 })));
    let staff = client.send("POST /staff", json!({ "join": [], "leave": ["cy"] }));
    assert_eq!(staff, (200, json!({ "headcount": 2 })));
    assert!(client.allows("/decide", "ann", 3) && !client.allows("/decide", "ann", 30));
    let (_, reply) =
        client.send("POST /explain", json!({ "user": "cy", "size": 99, "owner": "cy" }));
    let proof = reply["proof"].as_str().unwrap();
    assert!(proof.starts_with("allowed(request(cy,99,some(cy)))  % src/policy.pl:5\n"), "{proof}");

    // Ann stays blocked through good reloads and bad ones.
    assert_eq!(client.send("PUT /sources/extra", "blocked(ann).").0, 200);
    thread::scope(|scope| {
        scope.spawn(|| (0..40).for_each(|_| assert!(!client.allows("/decide", "ann", 3))));
        for _ in 0..10 {
            assert_eq!(client.send("PUT /sources/extra", "blocked(cy). blocked(ann).").0, 200);
            let (status, reply) = client.send("PUT /sources/extra", "blocked(bob).\nblocked(.");
            assert_eq!(status, 422);
            assert!(reply["diagnostics"][0].as_str().unwrap().starts_with("error: extra:2:"));
        }
    });
    assert!(client.allows("/decide", "bob", 3));

    let rules = "permit(R) :- R = request(_, Size, _), Size > 1, allowed(R).";
    assert_eq!(client.send("PUT /tenants/acme", rules).0, 200);
    assert_eq!(client.send("PUT /tenants/acme", ":- retractall(policy:staff(_)).").0, 422);
    assert!(client.allows("/tenants/acme/decide", "bob", 3));
    assert!(!client.allows("/tenants/acme/decide", "bob", 1));
    let request = json!({ "user": "bob", "size": 1 });
    for faulty in ["permit(R) :- permit(R).", "permit(_) :- call(policy:assertz(staff(eve)))."] {
        assert_eq!(client.send("PUT /tenants/acme", faulty).0, 200);
        assert_eq!(client.send("POST /tenants/acme/decide", &request).0, 422);
    }
    assert_eq!(client.send("DELETE /tenants/acme", "").0, 200);
    assert_eq!(client.send("POST /tenants/acme/decide", &request).0, 404);
    assert!(client.allows("/decide", "bob", 3) && !client.allows("/decide", "eve", 3));
    Ok(())
}

#[test]
#[rustfmt::skip]
fn the_examples_of_the_manual() -> Result<(), BoxError> {
    let request = Request { user: "ann".into(), size: 3, owner: None };

    let policy = Arc::new(policy::SharedEngine::new()?);     // Sync: one database for all threads
    policy.transaction(|facts| { facts.assert_staff("ann")?; facts.retract_staff("bob") })?;
    let yes: bool = policy.allowed(&request)?;               // from any thread, never half a transaction
    policy.reload("extra", "blocked(ann).")?;                // all or nothing, while others query
    assert!(yes && !policy.allowed(&request)?);

    policy.assert_all_staff((1..=1000).map(|number| format!("user{number}")))?;
    assert_eq!(policy.headcount()?, 1001);

    let error = policy.reload("extra", "blocked(bob).\nblocked(.").unwrap_err();
    for mistake in error.diagnostics() {
        println!("{}:{}:{}: {}", mistake.file, mistake.line, mistake.column, mistake.message);
    }
    assert!(error.diagnostics().len() == 1 && !policy.allowed(&request)?);
    policy.reload("extra", "")?;

    let text = "finding(Name) :- staff(Name), \\+ sub_atom(Name, 0, _, _, user).";
    let sandbox = Sandbox::new().allow("staff/1").time(Duration::from_secs(5));
    let rules = policy.load_rules("acme.pl", text, &sandbox)?;
    for answer in rules.query("finding(Name)") {
        println!("{}", answer?.get::<String>("Name")?);
    }
    assert_eq!(rules.query("finding(_)").into_iter().count(), 1);

    let token = CancelToken::with_timeout(Duration::from_secs(5));
    let names: Vec<String> = policy.staff(None).within(&token).collect::<Result<_, _>>()?;
    let yes = policy.within(&token, |policy| policy.allowed(&request))?;
    token.cancel();                                          // from any thread
    assert!(yes && names.len() == 1001);
    assert_eq!(policy.query("true").within(&token).first().unwrap_err().kind(), ErrorKind::Cancelled);

    let query = policy.query("allowed(Request)").bind("Request", request.to_term()?);
    if let Some((_answer, proof)) = query.proofs().next().transpose()? {
        print!("{proof}");
    }
    let query = policy.query("allowed(Request)").bind("Request", request.to_term()?);
    assert_eq!(query.proofs().next().unwrap()?.1.to_string(), PROOF);
    Ok(())
}

const PROOF: &str = r"allowed(request(ann,3,none))  % src/policy.pl:5
  \+blocked(ann)
  staff(ann)  % asserted
  3<10
";
