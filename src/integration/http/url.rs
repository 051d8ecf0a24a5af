//! A request's URL: its query, and the parameters of its route.

use serde::de::DeserializeOwned;

use super::rejection::{Rejection, SERVER_ERROR};
use crate::document::Limits;
use crate::format::urlencoded::{self, Parameter, Shape};
use crate::report::Report;

/// As in HTML, a form that is sent with one of these methods is in the query.
pub(super) fn holds_the_form(method: &str) -> bool {
    matches!(method, "GET" | "HEAD")
}

/// `max_bytes` is for bodies. The server has already limited the URL.
pub(super) fn query<T: DeserializeOwned>(query: &str, limits: Limits) -> Result<T, Rejection> {
    urlencoded::from_str(query, &limits).map_err(Rejection::of_head)
}

pub(super) fn route<T: DeserializeOwned>(
    parameters: &[Parameter<'_>],
    limits: Limits,
) -> Result<T, Rejection> {
    let shape = Shape::of::<T>();
    if !shape.holds(parameters.len()) {
        return Err(misfit());
    }
    urlencoded::read(parameters, shape, &limits).map_err(|report| {
        // A low `max_violations` must not hide whose fault it is.
        let all = limits.max_violations(Limits::new().violations);
        let in_full = || urlencoded::read::<T>(parameters, shape, &all);
        let is_misfit = blames_the_route(&report)
            || (report.is_truncated()
                && limits.may_search
                && in_full().is_err_and(|full| blames_the_route(&full)));
        if is_misfit { misfit() } else { Rejection::of_head(report) }
    })
}

/// The client chooses only the text of each value. Which names there are is up to the route.
fn blames_the_route(report: &Report) -> bool {
    report.violations().iter().any(|violation| match violation.code() {
        "missing_field" | "unknown_field" | "duplicate_field" => true,
        "wrong_type" => matches!(violation.params().expected(), Some("array" | "object")),
        _ => false,
    })
}

pub(super) fn misfit() -> Rejection {
    let message = "the handler's Path type does not fit its route's parameters";
    Rejection::unread(SERVER_ERROR, "invalid", message)
}
