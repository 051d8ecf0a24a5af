//! Policies, by resource and action.

use std::collections::hash_map::{Entry, HashMap};
use std::fmt;
use std::sync::{Arc, PoisonError, RwLock};

use crate::{Action, Config, OnMissingPolicy, Resource, Role};

type Policy = Arc<dyn Fn(&Role) -> bool + Send + Sync>;

/// A set of policies that threads can share. Two registries have nothing in common.
#[derive(Default)]
pub struct Registry(RwLock<HashMap<(Resource, Action), Policy>>);

impl Registry {
    /// Adds a policy. It never replaces one, since that could widen access unnoticed.
    ///
    /// ```
    /// # use policy_config::{Registry, Role};
    /// fn editors(role: &Role) -> bool { role == "editor" }
    /// Registry::default().register("post".parse()?, "edit".parse()?, editors)?;
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// A policy of another signature does not compile:
    ///
    /// ```compile_fail,E0631
    /// # use policy_config::{Registry, Resource};
    /// fn editors(role: &Resource) -> bool { role == "editor" }
    /// Registry::default().register("post".parse()?, "edit".parse()?, editors)?;
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn register(
        &self,
        resource: Resource,
        action: Action,
        policy: impl Fn(&Role) -> bool + Send + Sync + 'static,
    ) -> Result<(), AlreadyRegistered> {
        let mut policies = self.0.write().unwrap_or_else(PoisonError::into_inner);
        let Entry::Vacant(slot) = policies.entry((resource, action)) else {
            return Err(AlreadyRegistered);
        };
        slot.insert(Arc::new(policy));
        Ok(())
    }

    /// Whether `role`, or a guest if there is none, may do `action` to `resource`.
    pub fn allows(
        &self,
        config: &Config,
        role: Option<&Role>,
        resource: &Resource,
        action: &Action,
    ) -> Result<bool, NoPolicy> {
        let key = (resource.clone(), action.clone());
        // Cloned out, so that a policy runs with the lock released.
        let policy = self.0.read().unwrap_or_else(PoisonError::into_inner).get(&key).cloned();
        match (policy, config.on_missing_policy) {
            (Some(policy), _) => Ok(policy(role.unwrap_or(&config.guest_role))),
            (None, OnMissingPolicy::Deny) => Ok(false),
            (None, OnMissingPolicy::Raise) => Err(NoPolicy),
        }
    }
}

/// The resource and action have a policy already.
#[derive(Debug, PartialEq, Eq)]
pub struct AlreadyRegistered;

impl fmt::Display for AlreadyRegistered {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("this resource and action already have a policy")
    }
}

impl std::error::Error for AlreadyRegistered {}

/// The resource and action have no policy, and `on_missing_policy` is `raise`.
#[derive(Debug, PartialEq, Eq)]
pub struct NoPolicy;

impl fmt::Display for NoPolicy {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("no policy covers this resource and action")
    }
}

impl std::error::Error for NoPolicy {}
