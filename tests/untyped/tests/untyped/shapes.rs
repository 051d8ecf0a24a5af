//! Types that are composed at run time, three shapes deep, and documents for them.
//!
//! Each level is one Rust type, whose `Deserialize` calls the derived one of the shape that the
//! test has chosen for it. So thousands of types cost the build of a few dozen.

#![allow(dead_code, reason = "values are compared through `Debug`")]

use std::cell::Cell;
use std::collections::BTreeMap;

use input_validation::Port;
use proptest::prelude::Rng as _;
use proptest::test_runner::TestRng;
use serde::{Deserialize, Deserializer};
use serde_json::{Map, Value, json};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Shape {
    /// No level at all.
    Skipped,
    Struct,
    Optional,
    Flattened,
    FlattenedOption,
    InternalTag,
    AdjacentTag,
    ExternalTag,
    Untagged,
    UntaggedFlattened,
    Map,
    List,
}

pub const SHAPES: [Shape; 12] = {
    use Shape::*;
    [
        Skipped,
        Struct,
        Optional,
        Flattened,
        FlattenedOption,
        InternalTag,
        AdjacentTag,
        ExternalTag,
        Untagged,
        UntaggedFlattened,
        Map,
        List,
    ]
};

thread_local! {
    /// What [`Composed`] is on this thread, from the outside in.
    pub static CHOSEN: Cell<[Shape; 3]> = const { Cell::new([Shape::Skipped; 3]) };
}

/// Each level has field names of its own, so that flattened ones do not meet.
macro_rules! level {
    ($module:ident, $depth:literal, $inner:ty, $tag:literal, $count:ident $name:ident $rest:ident) => {
        mod $module {
            use super::*;

            #[derive(Debug, Deserialize)]
            #[serde(rename_all = "camelCase")]
            struct Struct<T> {
                $count: u16,
                $name: String,
                $rest: T,
            }

            #[derive(Debug, Deserialize)]
            #[serde(rename_all = "camelCase")]
            struct Flattened<T> {
                $count: Option<u16>,
                $name: String,
                #[serde(flatten)]
                $rest: T,
            }

            #[derive(Debug, Deserialize)]
            #[serde(tag = $tag)]
            enum InternalTag {
                Off,
                On(Flattened<$inner>),
            }

            #[derive(Debug, Deserialize)]
            #[serde(tag = $tag, content = "with")]
            enum AdjacentTag {
                Off,
                On(Struct<$inner>),
            }

            #[derive(Debug, Deserialize)]
            enum ExternalTag {
                Off,
                On(Struct<$inner>),
            }

            #[derive(Debug, Deserialize)]
            #[serde(untagged, rename_all_fields = "camelCase")]
            enum Untagged<T> {
                Full(T),
                Small { $name: String },
            }

            /// What `Debug` shows of the value.
            #[derive(PartialEq)]
            pub struct Level(String);

            impl std::fmt::Debug for Level {
                fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                    f.write_str(&self.0)
                }
            }

            impl<'de> Deserialize<'de> for Level {
                fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
                    let read = match CHOSEN.get()[$depth] {
                        Shape::Skipped => shown::<$inner, D>,
                        Shape::Struct => shown::<Struct<$inner>, D>,
                        Shape::Optional => shown::<Struct<Option<$inner>>, D>,
                        Shape::Flattened => shown::<Flattened<$inner>, D>,
                        Shape::FlattenedOption => shown::<Flattened<Option<$inner>>, D>,
                        Shape::InternalTag => shown::<InternalTag, D>,
                        Shape::AdjacentTag => shown::<Struct<AdjacentTag>, D>,
                        Shape::ExternalTag => shown::<Struct<ExternalTag>, D>,
                        Shape::Untagged => shown::<Untagged<Struct<$inner>>, D>,
                        Shape::UntaggedFlattened => shown::<Untagged<Flattened<$inner>>, D>,
                        Shape::Map => shown::<Struct<BTreeMap<String, $inner>>, D>,
                        Shape::List => shown::<Struct<Vec<$inner>>, D>,
                    };
                    read(from).map(Self)
                }
            }
        }
    };
}

level!(outer, 0, middle::Level, "outerKind", outer_count outer_name outer_rest);
level!(middle, 1, inner::Level, "middleKind", middle_count middle_name middle_rest);
level!(inner, 2, Leaf, "innerKind", inner_count inner_name inner_rest);

pub use outer::Level as Composed;

fn shown<'de, T: Deserialize<'de> + std::fmt::Debug, D: Deserializer<'de>>(
    from: D,
) -> Result<String, D::Error> {
    T::deserialize(from).map(|value| format!("{value:?}"))
}

#[derive(Debug, Deserialize)]
#[serde(rename_all = "camelCase")]
struct Leaf {
    port: Port,
    version: String,
    #[serde(default)]
    is_on: bool,
    ratio: Option<f64>,
    offset: Option<i32>,
    #[serde(default)]
    sizes: Vec<u8>,
    #[serde(default)]
    labels: Vec<String>,
}

/// Makes documents. Few values occur, so that a number often equals another, or a text.
pub struct Documents {
    pub rng: TestRng,
    /// Whether to plant values that their field refuses, and fields of a variant that is not taken.
    pub is_sloppy: bool,
}

impl Documents {
    pub fn below(&mut self, count: usize) -> usize {
        self.rng.next_u32() as usize % count
    }

    fn one_of(&mut self, values: Value) -> Value {
        let values = values.as_array().unwrap();
        values[self.below(values.len())].clone()
    }

    fn text(&mut self) -> Value {
        self.one_of(json!(["web", "1", "80", "007", "1.10", "true", "no", "1e3", "-1", "0x1f"]))
    }

    fn number(&mut self) -> Value {
        match self.is_sloppy && self.below(6) == 0 {
            true => self.one_of(json!(["many", 70_000, 0])),
            false => self.one_of(json!([1, 80, 7, 1000])),
        }
    }

    fn some(&mut self, item: impl Fn(&mut Self) -> Value) -> Vec<Value> {
        (0..=self.below(2)).map(|_| item(self)).collect()
    }

    fn leaf(&mut self) -> Map<String, Value> {
        let fields = [
            ("port", self.number()),
            ("version", self.text()),
            ("isOn", self.one_of(json!([true, false]))),
            ("ratio", self.one_of(json!([1.1, 0.5, 1, 80]))),
            ("offset", self.one_of(json!([-1, 0, 1]))),
            ("sizes", self.some(|dice| dice.one_of(json!([1, 7, 80]))).into()),
            ("labels", self.some(Self::text).into()),
        ];
        let given = fields.into_iter().enumerate().filter(|(at, _)| *at < 2 || self.below(2) == 0);
        given.map(|(_, (name, value))| (name.to_owned(), value)).collect()
    }

    /// A document for the levels from `depth` on.
    pub fn make(&mut self, depth: usize) -> Map<String, Value> {
        let Some(&shape) = CHOSEN.get().get(depth) else { return self.leaf() };
        let key = |field: &str| format!("{}{field}", ["outer", "middle", "inner"][depth]);
        let next = |this: &mut Self| Value::Object(this.make(depth + 1));
        let own = |this: &mut Self| {
            Map::from_iter([(key("Name"), this.text()), (key("Count"), this.number())])
        };
        let with = |mut map: Map<_, _>, rest: Value| {
            map.insert(key("Rest"), rest);
            map
        };
        let (mut map, is_short) = (own(self), self.below(5) == 0);
        match shape {
            Shape::Skipped => self.make(depth + 1),
            Shape::Optional | Shape::FlattenedOption if is_short => map,
            Shape::Untagged if is_short => Map::from_iter([(key("Name"), self.text())]),
            Shape::Struct | Shape::Optional | Shape::Untagged => with(map, next(self)),
            Shape::Flattened
            | Shape::FlattenedOption
            | Shape::UntaggedFlattened
            | Shape::InternalTag => {
                map.extend(self.make(depth + 1));
                map.extend((shape == Shape::InternalTag).then(|| (key("Kind"), json!("On"))));
                map
            }
            Shape::AdjacentTag => {
                with(map, json!({key("Kind"): "On", "with": with(own(self), next(self))}))
            }
            Shape::ExternalTag if is_short => with(map, json!("Off")),
            Shape::ExternalTag => with(map, json!({"On": with(own(self), next(self))})),
            Shape::Map => {
                with(map, ["a", "80"].map(str::to_owned).into_iter().zip(self.some(next)).collect())
            }
            Shape::List => with(map, self.some(next).into()),
        }
    }
}
