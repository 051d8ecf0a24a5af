//! The settings, as a PUT body and the legacy row both spell them.

use input_validation::{FieldError, HttpUrl, TextRule, text_type};
use serde::{Deserialize, Serialize};

text_type! {
    /// Hidden from `Debug`, and safe to send as a header.
    pub struct GotifyToken = TextRule::ascii("!-~").secret();
}

#[derive(Debug, Deserialize)]
#[serde(try_from = "Body")]
pub struct Settings {
    pub flags: Flags,
    pub destination: Option<Destination>,
}

#[derive(Clone, Copy, Debug, Deserialize, Serialize)]
pub struct Flags {
    #[serde(rename = "security_waf_enabled")]
    pub waf: bool,
    #[serde(rename = "security_acl_enabled")]
    pub acl: bool,
    #[serde(rename = "security_rate_limit_enabled")]
    pub rate_limit: bool,
}

/// Two destinations, or half of one, cannot be written in this type.
#[derive(Debug)]
pub enum Destination {
    Webhook(HttpUrl),
    Discord(HttpUrl),
    Slack(HttpUrl),
    Gotify { url: HttpUrl, token: GotifyToken },
}

/// The wire form. It repeats the flags since `flatten` and `deny_unknown_fields` do not mix.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Body {
    security_waf_enabled: bool,
    security_acl_enabled: bool,
    security_rate_limit_enabled: bool,
    webhook_url: Option<HttpUrl>,
    discord_webhook_url: Option<HttpUrl>,
    slack_webhook_url: Option<HttpUrl>,
    gotify_url: Option<HttpUrl>,
    gotify_token: Option<GotifyToken>,
}

impl TryFrom<Body> for Settings {
    type Error = FieldError;

    fn try_from(body: Body) -> Result<Self, FieldError> {
        let incomplete = |field| {
            FieldError::new(field, "incomplete_destination", "is missing; Gotify needs both fields")
        };
        let gotify = match (body.gotify_url, body.gotify_token) {
            (Some(url), Some(token)) => Some(Destination::Gotify { url, token }),
            (Some(_), None) => return Err(incomplete("gotify_token")),
            (None, Some(_)) => return Err(incomplete("gotify_url")),
            (None, None) => None,
        };
        let mut given = [
            ("webhook_url", body.webhook_url.map(Destination::Webhook)),
            ("discord_webhook_url", body.discord_webhook_url.map(Destination::Discord)),
            ("slack_webhook_url", body.slack_webhook_url.map(Destination::Slack)),
            ("gotify_url", gotify),
        ]
        .into_iter()
        .filter_map(|(field, destination)| Some((field, destination?)));

        let destination = given.next().map(|(_, destination)| destination);
        FieldError::all(given.map(|(field, _)| {
            FieldError::new(field, "several_destinations", "is one destination too many; keep one")
        }))?;
        let flags = Flags {
            waf: body.security_waf_enabled,
            acl: body.security_acl_enabled,
            rate_limit: body.security_rate_limit_enabled,
        };
        Ok(Self { flags, destination })
    }
}
