//! The live page and its JSON routes. All of them only read.

use std::sync::Arc;
use std::time::SystemTime;

use axum::body::Bytes;
use axum::extract::{Query, State};
use axum::http::{StatusCode, header};
use axum::response::{Html, IntoResponse, Response};
use axum::routing::get;
use axum::{Json, Router, middleware};
use fleetsweep_shared::{Fleet, Scenario, SweepStatus};
use serde::{Deserialize, Serialize};
use serde_json::json;
use tokio::sync::Mutex;

use crate::data::{FleetData, ResultColumns, ScenarioData};
use crate::guard::guard;
use crate::{Access, PAGE, Source, SourceError};

/// The page and its routes, for `axum::serve`.
pub fn router<S: Source>(source: S, access: Access) -> Router {
    let explorer = Explorer { source, scenario: Mutex::default(), results: Mutex::default() };
    Router::new()
        .route("/", get(Html(PAGE)))
        .route("/api/status", get(status))
        .route("/api/scenario", get(scenario))
        .route("/api/results", get(results))
        .route("/api/fleet", get(fleet))
        .fallback(|| async { Refusal(StatusCode::NOT_FOUND, "there is no such page".into()) })
        .layer(middleware::from_fn_with_state(Arc::new(access), guard))
        .with_state(Arc::new(explorer))
}

/// The source, with its latest large answers. However many pages watch a sweep, it is read once
/// for each change.
struct Explorer<S> {
    source: S,
    scenario: Mutex<Option<(Run, Arc<Scenario>)>>,
    results: Mutex<Option<(SweepVersion, Bytes)>>,
}

/// A sweep's name and start. A name alone may come back with another scenario.
type Run = (String, Option<SystemTime>);
/// A run with its revision and certified gap.
type SweepVersion = (Run, u64, Option<f64>);

fn run_of(sweep: &SweepStatus) -> Run {
    (sweep.name.clone(), sweep.submitted)
}

impl<S: Source> Explorer<S> {
    async fn open(&self, question: &Question) -> Result<(SweepStatus, Arc<Scenario>), Refusal> {
        let sweep = self.source.sweep(question.sweep.as_deref()).await?;
        let mut kept = self.scenario.lock().await;
        let scenario = match kept.take() {
            Some((run, scenario)) if run == run_of(&sweep) => scenario,
            _ => self.source.scenario(&sweep.name).await?,
        };
        *kept = Some((run_of(&sweep), Arc::clone(&scenario)));
        Ok((sweep, scenario))
    }
}

#[derive(Deserialize)]
struct Question {
    sweep: Option<String>,
    fleet: Option<String>,
}

type Shared<S> = State<Arc<Explorer<S>>>;
type Answer = Result<Response, Refusal>;

async fn status<S: Source>(State(explorer): Shared<S>) -> Answer {
    Ok(Json(explorer.source.status().await?).into_response())
}

async fn scenario<S: Source>(State(explorer): Shared<S>, question: Query<Question>) -> Answer {
    let (_, scenario) = explorer.open(&question).await?;
    let encoded = tokio::task::spawn_blocking(move || encode(&ScenarioData::of(&scenario))).await;
    Ok(json_response(encoded.map_err(Refusal::broke)??))
}

async fn results<S: Source>(State(explorer): Shared<S>, question: Query<Question>) -> Answer {
    let mut kept = explorer.results.lock().await;
    let (sweep, scenario) = explorer.open(&question).await?;
    let version = (run_of(&sweep), sweep.revision, sweep.certified_gap);
    let body = match kept.take() {
        Some((kept_version, body)) if kept_version == version => body,
        _ => {
            let mut columns = ResultColumns::of(&sweep);
            explorer.source.results(&sweep.name, &mut |it| columns.push(&scenario, it)).await?;
            encode(&columns)?
        }
    };
    *kept = Some((version, body.clone()));
    Ok(json_response(body))
}

async fn fleet<S: Source>(State(explorer): Shared<S>, question: Query<Question>) -> Answer {
    let (sweep, scenario) = explorer.open(&question).await?;
    let fleet = Fleet::parse(question.fleet.as_deref().unwrap_or_default(), &scenario)
        .map_err(|error| Refusal(StatusCode::BAD_REQUEST, format!("fleet: {error}")))?;
    let result = explorer.source.result(&sweep.name, &fleet).await?.ok_or_else(|| {
        Refusal(StatusCode::NOT_FOUND, format!("the sweep has no result for the fleet {fleet}"))
    })?;
    Ok(json_response(encode(&FleetData::of(&scenario, &result))?))
}

fn encode(data: &impl Serialize) -> Result<Bytes, Refusal> {
    serde_json::to_vec(data).map(Bytes::from).map_err(Refusal::broke)
}

fn json_response(body: Bytes) -> Response {
    ([(header::CONTENT_TYPE, "application/json")], body).into_response()
}

/// An HTTP error, with its reason as `{"error": "…"}`.
pub(crate) struct Refusal(pub(crate) StatusCode, pub(crate) String);

impl Refusal {
    fn broke(error: impl ToString) -> Self {
        Self(StatusCode::INTERNAL_SERVER_ERROR, error.to_string())
    }
}

impl From<SourceError> for Refusal {
    fn from(error: SourceError) -> Self {
        match error {
            SourceError::NotFound(why) => Self(StatusCode::NOT_FOUND, why),
            SourceError::Unavailable(why) => Self(StatusCode::SERVICE_UNAVAILABLE, why),
        }
    }
}

impl IntoResponse for Refusal {
    fn into_response(self) -> Response {
        (self.0, Json(json!({"error": self.1}))).into_response()
    }
}
