//! One unit. The types hold the rules of single keys, and `TryFrom` those that span keys.

#![expect(dead_code, reason = "a supervisor would use the values; a checker only parses them")]

use input_validation::{
    Bounded, EnvName, FieldError, NonBlank, OneOrMany, TextOr, TextRule, Timeout, UniqueMap,
    text_type,
};
use serde::Deserialize;

text_type! { pub struct UnitId = TextRule::ascii("A-Za-z0-9._:@-"); }

pub type Command = NonBlank;
type Strings = OneOrMany<NonBlank, 1024>;

/// `Id` is `UnitId` where an id is required, and `Option<UnitId>` where it is not.
#[derive(Deserialize)]
#[serde(try_from = "Keys<Id>", bound = "Id: Deserialize<'de> + Clone + Into<Option<UnitId>>")]
pub struct Unit<Id>(Keys<Id>);

#[derive(Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
struct Keys<Id> {
    id: Id,
    command: Command,
    // `Option<bool>` would also take JSON's null.
    #[serde(default)]
    enabled: bool,
    #[serde(default)]
    disabled: bool,
    #[serde(default)]
    logging: bool,
    #[serde(default)]
    no_restart: bool,
    #[serde(default)]
    oneshot_blocking: bool,
    #[serde(default)]
    oneshot_async: bool,
    #[serde(default)]
    tags: Strings,
    #[serde(default)]
    exec_stop: Strings,
    #[serde(default)]
    exec_reload: Strings,
    #[serde(default)]
    after: Strings,
    #[serde(default)]
    requires: Strings,
    #[serde(default)]
    before: Strings,
    #[serde(default)]
    wants: Strings,
    #[serde(default)]
    success_exit_status: OneOrMany<Bounded<u8, 0, 255>, 256>,
    #[serde(default)]
    environment: UniqueMap<EnvName, String, 1024>,
    oneshot_timeout: Option<Timeout>,
    restart: Option<TextOr<Restart, bool>>,
    restart_sec: Option<Bounded<f64, 0, 1_000_000_000>>,
}

#[derive(Deserialize)]
#[serde(rename_all = "kebab-case")]
enum Restart {
    Always,
    OnSuccess,
    OnFailure,
    No,
}

impl<Id: Clone + Into<Option<UnitId>>> TryFrom<Keys<Id>> for Unit<Id> {
    type Error = FieldError;

    fn try_from(keys: Keys<Id>) -> Result<Self, FieldError> {
        FieldError::all(keys.self_references().into_iter().chain(keys.idle_restart_delay()))?;
        Ok(Self(keys))
    }
}

// `reading` names the other keys that a rule looks at, so that faults elsewhere do not hide it.
impl<Id: Clone + Into<Option<UnitId>>> Keys<Id> {
    fn self_references(&self) -> Vec<FieldError> {
        let Some(id) = self.id.clone().into() else { return Vec::new() };
        let mut faults = Vec::new();
        for (key, names) in [
            ("after", &self.after),
            ("requires", &self.requires),
            ("before", &self.before),
            ("wants", &self.wants),
        ] {
            for (index, _) in names.iter().enumerate().filter(|(_, name)| **name == id.as_str()) {
                let fault = FieldError::new(key, "own_id", "names the unit itself; remove it");
                faults.push(fault.item(index).reading(&["id"]));
            }
        }
        faults
    }

    fn idle_restart_delay(&self) -> Option<FieldError> {
        self.restart_sec?;
        let switch: &[&str] = match self.restart {
            _ if self.no_restart => &["no-restart"],
            Some(TextOr::Text(Restart::No) | TextOr::Other(false)) => &["restart"],
            _ => return None,
        };
        let message = "has no effect while restarts are off; remove it, or turn them on";
        Some(FieldError::new("restart-sec", "restarts_off", message).reading(switch))
    }
}
