use std::sync::Barrier;
use std::thread;

use policy_config::{
    Action, AlreadyRegistered, Config, NoPolicy, OnMissingPolicy, Registry, Resource, Role,
};

fn grant(registry: &Registry, resource: &str, role: &str) -> Result<(), AlreadyRegistered> {
    let role: Role = role.parse().unwrap();
    registry.register(resource.parse().unwrap(), "edit".parse().unwrap(), move |r| *r == role)
}

fn may_edit(registry: &Registry, resource: &str, role: &str) -> bool {
    let (role, resource) = (role.parse().unwrap(), resource.parse().unwrap());
    registry.allows(&Config::default(), Some(&role), &resource, &"edit".parse().unwrap()).unwrap()
}

#[test]
fn a_policy_decides_where_there_is_one_and_the_config_elsewhere() {
    let registry = Registry::default();
    grant(&registry, "post", "editor").unwrap();
    for (on_missing_policy, guest, resource, action, expected) in [
        (OnMissingPolicy::Raise, "editor", "post", "edit", Ok(true)),
        (OnMissingPolicy::Raise, "guest", "post", "edit", Ok(false)),
        (OnMissingPolicy::Raise, "editor", "post", "delete", Err(NoPolicy)),
        (OnMissingPolicy::Raise, "editor", "page", "edit", Err(NoPolicy)),
        (OnMissingPolicy::Deny, "editor", "post", "delete", Ok(false)),
    ] {
        let config = Config { on_missing_policy, guest_role: guest.parse().unwrap() };
        let (resource, action) = (resource.parse().unwrap(), action.parse().unwrap());
        assert_eq!(registry.allows(&config, None, &resource, &action), expected);
    }
}

#[test]
fn names_are_short_identifiers() {
    let (longest, too_long) = ("a".repeat(64), "a".repeat(65));
    for (name, valid) in [(&*longest, true), (&too_long, false), ("", false), ("a b", false)] {
        assert_eq!(Resource::try_from(name).is_ok(), valid, "{name}");
        assert_eq!(Action::try_from(name).is_ok(), valid, "{name}");
    }
}

#[test]
fn registries_share_nothing() {
    let (first, second) = (Registry::default(), Registry::default());
    grant(&first, "post", "editor").unwrap();
    assert!(may_edit(&first, "post", "editor"));
    assert!(!may_edit(&second, "post", "editor"));
}

#[test]
fn a_hundred_threads_lose_no_policy_and_replace_none() {
    let (registry, start) = (Registry::default(), Barrier::new(100));
    let names: Vec<_> = (0..100).map(|n| format!("name-{n}")).collect();
    let work = |name: &str| {
        start.wait();
        grant(&registry, name, name).unwrap();
        let won = grant(&registry, "contested", name).is_ok();
        assert!(may_edit(&registry, name, name));
        won
    };
    let wins: Vec<bool> = thread::scope(|scope| {
        let threads: Vec<_> = names.iter().map(|name| scope.spawn(|| work(name))).collect();
        threads.into_iter().map(|thread| thread.join().unwrap()).collect()
    });

    assert_eq!(wins.iter().filter(|won| **won).count(), 1);
    for (name, won) in names.iter().zip(wins) {
        assert!(may_edit(&registry, name, name));
        assert_eq!(may_edit(&registry, "contested", name), won);
    }
}
