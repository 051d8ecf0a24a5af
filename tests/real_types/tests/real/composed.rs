//! Types that are composed from serde's features, two and three deep, and not chosen by hand.
//!
//! Each layer is a real derive around any `T`. So that thousands of types need not be compiled,
//! `T` is a [`Level`], which looks up in a plan which layer or leaf it is to be read as.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::net::IpAddr;

use input_validation::{Identifier, Port};
use real_type_tests::{Format, Score};
use serde::de::{DeserializeOwned, Error as _};
use serde::{Deserialize, Deserializer};
use serde_json::{Value, json};

use crate::reaches;

#[derive(Deserialize)]
struct Plain<T> {
    id: Identifier,
    value: T,
    note: Option<String>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Optional<T> {
    port: Option<Port>,
    value: Option<T>,
}

#[derive(Deserialize)]
struct Flattened<T> {
    name: String,
    #[serde(flatten)]
    inner: Plain<T>,
}

#[derive(Deserialize)]
struct FlattenedMap<T> {
    a: u8,
    #[serde(flatten)]
    rest: BTreeMap<Identifier, T>,
    z: bool,
}

#[derive(Deserialize)]
struct FlattenedEnum<T> {
    name: String,
    #[serde(flatten)]
    choice: External<T>,
}

#[derive(Deserialize)]
enum External<T> {
    Off,
    Count(u8),
    Holds(T),
}

#[derive(Deserialize)]
#[serde(tag = "kind")]
enum Internal<T> {
    Empty { port: Port },
    Full { value: T, port: Port },
}

#[derive(Deserialize)]
#[serde(tag = "t", content = "c")]
enum Adjacent<T> {
    Count(u8),
    Holds(T),
}

#[derive(Deserialize)]
#[serde(untagged)]
enum Untagged<T> {
    Link { link: String },
    Job { host: OrExpr<String>, value: T, tries: Option<u8> },
    Call { uses: Identifier, tries: Option<u8> },
}

/// Variants that each check a constant `type`.
#[derive(Deserialize)]
#[serde(untagged)]
enum Constant<T> {
    Text { text: String, r#type: Is<'t'> },
    Boxed { value: T, size: Option<u8>, r#type: Is<'b'> },
    Image { data: String, size: Option<u8>, r#type: Is<'i'> },
}

#[derive(Deserialize)]
#[serde(try_from = "String")]
struct Is<const INITIAL: char>;

impl<const INITIAL: char> TryFrom<String> for Is<INITIAL> {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        let name =
            ["text", "boxed", "image"].into_iter().find(|name| name.starts_with(INITIAL)).unwrap();
        if text == name { Ok(Self) } else { Err(format!("wants {name}, not {text}")) }
    }
}

#[derive(Deserialize)]
#[serde(untagged)]
enum OrExpr<T> {
    Expr(Expr),
    Literal(T),
}

/// No stand-in suits it.
#[derive(Deserialize)]
#[serde(try_from = "String")]
struct Expr;

impl TryFrom<String> for Expr {
    type Error = &'static str;

    fn try_from(text: String) -> Result<Self, &'static str> {
        if text.starts_with("${") { Ok(Self) } else { Err("is no expression") }
    }
}

#[derive(Deserialize)]
#[serde(untagged)]
enum OneOrList<T> {
    One(T),
    List(Vec<T>),
}

/// Has a rule across fields, which its smallest object breaks.
#[derive(Deserialize)]
#[serde(try_from = "Ends<T>")]
struct Ruled<T>(T);

#[derive(Deserialize)]
struct Ends<T> {
    low: Option<u8>,
    high: Option<u8>,
    unit: String,
    value: T,
}

const RULE: &str = "needs a low or a high";

impl<T> TryFrom<Ends<T>> for Ruled<T> {
    type Error = &'static str;

    fn try_from(ends: Ends<T>) -> Result<Self, &'static str> {
        ends.low.or(ends.high).map(|_| Self(ends.value)).ok_or(RULE)
    }
}

#[derive(Deserialize)]
#[serde(bound = "T: DeserializeOwned")]
struct With<T> {
    #[serde(deserialize_with = "first_of_list")]
    value: Option<T>,
    on: bool,
}

fn first_of_list<'de, D: Deserializer<'de>, T: Deserialize<'de>>(
    from: D,
) -> Result<Option<T>, D::Error> {
    Ok(Vec::deserialize(from)?.into_iter().next())
}

/// Reads a `serde_json::Value` first, and passes on only the words of its errors.
struct Relayed<T>(T);

impl<'de, T: DeserializeOwned> Deserialize<'de> for Relayed<T> {
    fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        T::deserialize(Value::deserialize(from)?).map(Self).map_err(D::Error::custom)
    }
}

#[derive(Deserialize)]
enum Colour {
    Red,
    Green,
}

thread_local!(static PLAN: RefCell<Vec<&'static str>> = const { RefCell::new(Vec::new()) });

/// Is read as whatever the plan has at position `AT`, around a `Next`.
struct Level<const AT: usize, Next>(Option<Next>);
struct Leaf;
type Composed = Level<0, Level<1, Level<2, Leaf>>>;

/// A table of names, types and valid documents.
macro_rules! shapes {
    ($names:ident, $read:ident, $write:ident, $inner:ident: $($name:literal, $type:ty, $valid:tt;)+) => {
        const $names: &[&str] = &[$($name),+];

        #[allow(clippy::extra_unused_type_parameters, reason = "the leaves hold no `T`")]
        fn $read<'de, D: Deserializer<'de>, T: DeserializeOwned>(name: &str, from: D) -> Result<(), D::Error> {
            match name {
                $($name => <$type>::deserialize(from).map(drop),)+
                _ => unreachable!(),
            }
        }

        fn $write(name: &str, $inner: &Value) -> Value {
            match name {
                $($name => json!($valid),)+
                _ => $inner.clone(),
            }
        }
    };
}

shapes! { LAYERS, read_layer, write_layer, inner:
    "struct", Plain<T>, {"id": "a", "value": inner, "note": "n"};
    "options", Optional<T>, {"port": 80, "value": inner};
    "list", Vec<T>, [inner, inner];
    "tuple", (Port, T), [80, inner];
    "map", BTreeMap<Identifier, T>, {"one": inner};
    "flatten", Flattened<T>, {"name": "n", "id": "a", "value": inner};
    "flattened map", FlattenedMap<T>, {"a": 1, "m": inner, "z": true};
    "flattened enum", FlattenedEnum<T>, {"name": "n", "Holds": inner};
    "external tag", External<T>, {"Holds": inner};
    "internal tag", Internal<T>, {"kind": "Full", "value": inner, "port": 80};
    "adjacent tag", Adjacent<T>, {"t": "Holds", "c": inner};
    "untagged", Untagged<T>, {"host": "linux", "value": inner, "tries": 2};
    "constants", Constant<T>, {"type": "boxed", "value": inner, "size": 2};
    "or an expression", OrExpr<T>, inner;
    "one or a list", OneOrList<T>, [inner, inner, inner];
    "try_from", Ruled<T>, {"low": 1, "unit": "s", "value": inner};
    "deserialize_with", With<T>, {"value": [inner], "on": true};
    "through a Value", Relayed<T>, inner;
}

shapes! { LEAVES, read_leaf, write_leaf, inner:
    "port", Port, 443;
    "identifier", Identifier, "b";
    "boolean", bool, false;
    "enum", Colour, "Green";
    "address", IpAddr, "::1";
    "expression", Expr, "${x}";
}

impl<'de, const AT: usize, Next: DeserializeOwned> Deserialize<'de> for Level<AT, Next> {
    fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        match PLAN.with_borrow(|plan| plan[AT]) {
            "" => Next::deserialize(from).map(drop),
            layer => read_layer::<D, Next>(layer, from),
        }
        .map(|()| Self(None))
    }
}

impl<'de> Deserialize<'de> for Leaf {
    fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        read_leaf::<D, ()>(PLAN.with_borrow(|plan| plan[3]), from).map(|()| Self)
    }
}

/// Sweeps the type of each plan, which is three layers and a leaf. An empty name is no layer.
fn sweep(plans: impl Iterator<Item = [&'static str; 4]>, faults_each: usize) -> Score {
    let mut score = Score { rules: &[RULE], adds_keys: true, ..Score::default() };
    for plan @ [layers @ .., leaf] in plans {
        PLAN.set(plan.to_vec());
        let leaf = write_leaf(leaf, &Value::Null);
        let document = layers.iter().rfold(leaf, |inner, layer| write_layer(layer, &inner));
        let (wrongs, misses) = (score.wrongs.len(), score.misses.len());
        score.sweep::<Composed>(Format::Json, &document, faults_each);
        for case in score.wrongs[wrongs..].iter_mut().chain(&mut score.misses[misses..]) {
            *case = format!("{plan:?} {case}");
        }
    }
    score
}

#[test]
fn faults_in_every_pair_of_layers_are_placed() {
    let pairs = LAYERS.iter().flat_map(|&outer| LAYERS.iter().map(move |&inner| (outer, inner)));
    let mut dice = fastrand::Rng::with_seed(2);
    let plans = pairs.map(|(outer, inner)| ["", outer, inner, *dice.choice(LEAVES).unwrap()]);
    reaches("two layers", &sweep(plans, 18), [96.7, 85.1, 0.3, 1.2, 16.3]);
}

#[test]
fn faults_in_a_sample_of_three_layers_are_placed() {
    let mut dice = fastrand::Rng::with_seed(3);
    let plans =
        (0..300).map(|_| [LAYERS, LAYERS, LAYERS, LEAVES].map(|all| *dice.choice(all).unwrap()));
    reaches("three layers", &sweep(plans, 12), [94.6, 81.2, 0.3, 3.1, 19.7]);
}
