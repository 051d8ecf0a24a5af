//! Reads a type from another crate's format. We record what its deserializer gives in a `Tree`, and
//! read the type from that.

use std::fmt;

use serde::de::{
    DeserializeOwned, DeserializeSeed, Deserializer, EnumAccess, Error, IgnoredAny, MapAccess,
    SeqAccess, VariantAccess, Visitor,
};

use super::tally::Tally;
use crate::document::Limits;
use crate::document::tree::{Dialect, Kind, Origin, Tree};
use crate::report::Report;
use crate::types::disguise::{DATE_KEY, NUMBER_KEY};

/// toml gives a date as a map of one entry, and serde_json may give a number so. These are the keys.
const PRIVATE_KEYS: [(&str, Kind); 2] = [(DATE_KEY, Kind::Date), (NUMBER_KEY, Kind::Number)];

/// The variant as which ciborium passes a value that has a CBOR tag.
const CBOR_TAG: &str = "@@TAGGED@@";

/// Reads a `T` from any format that describes itself, such as CBOR or MessagePack. Needs the
/// `json`, `toml` or `yaml` feature.
///
/// The format is asked for each value with no hint of its type, so a value has the kind that the
/// format gives it. A struct must be written with its fields' names.
///
/// # Errors
///
/// A [`Report`] of every fault found, within the default [`Limits`]. Its violations have no
/// locations. If the format fails, the report is `syntax`, without the format's own message,
/// since that may quote the input.
///
/// ```
/// use input_validation::{Port, from_deserializer};
/// use serde::de::value::{Error, SeqDeserializer};
///
/// let ports = SeqDeserializer::<_, Error>::new([0, 443, 70_000].into_iter());
/// let report = from_deserializer::<Vec<Port>>(ports).unwrap_err();
/// let pointers: Vec<&str> = report.violations().iter().map(|v| v.pointer()).collect();
/// assert_eq!(pointers, ["/0", "/2"]);
/// ```
pub fn from_deserializer<'de, T: DeserializeOwned>(
    deserializer: impl Deserializer<'de>,
) -> Result<T, Report> {
    from_deserializer_with(deserializer, Limits::new())
}

/// [`from_deserializer`] with limits of your own.
///
/// The size is about that of the same document as compact JSON. The format may hold a whole text
/// or document in memory before we see it, so limit its input too.
///
/// # Errors
///
/// A [`Report`] of every fault found, within `limits`.
///
/// ```
/// use input_validation::{Limits, from_deserializer_with};
/// use serde::de::value::{Error, SeqDeserializer};
///
/// let endless = SeqDeserializer::<_, Error>::new(std::iter::repeat(1));
/// let report = from_deserializer_with::<Vec<u8>>(endless, Limits::new().max_bytes(99)).unwrap_err();
/// assert_eq!(report.violations()[0].code(), "too_large");
/// ```
pub fn from_deserializer_with<'de, T: DeserializeOwned>(
    deserializer: impl Deserializer<'de>,
    limits: Limits,
) -> Result<T, Report> {
    super::read_tree(&parse(deserializer, &limits)?, None, &limits)
}

fn parse<'de>(deserializer: impl Deserializer<'de>, limits: &Limits) -> Result<Tree, Report> {
    let dialect = Dialect::Other { human_readable: deserializer.is_human_readable() };
    let origin = Origin::new(dialect, 0);
    let mut recorder =
        Recorder { tree: Tree::default(), origin, tally: Tally::new(limits), refusal: None };
    let outcome = recorder.seed_at(0).deserialize(deserializer);
    match (recorder.refusal, outcome) {
        (Some(report), _) => Err(report),
        (None, Ok(_)) => Ok(recorder.tree),
        (None, Err(_)) => Err(Report::unread(
            "syntax",
            "could not be read: it is malformed, cut short or past a limit of its format",
            None,
        )),
    }
}

/// Builds the tree, and holds it to the limits.
struct Recorder<'a> {
    tree: Tree,
    origin: Origin,
    tally: Tally<'a>,
    /// The report of a limit that was exceeded. The format's error type cannot carry it.
    refusal: Option<Report>,
}

impl<'a> Recorder<'a> {
    fn seed_at(&mut self, level: usize) -> NodeSeed<'_, 'a> {
        NodeSeed { recorder: self, level, starts_map: false }
    }

    fn keep_refusal<T, E: Error>(&mut self, checked: Result<T, Report>) -> Result<T, E> {
        checked.map_err(|report| {
            self.refusal = Some(report);
            E::custom("past a limit")
        })
    }

    fn count<E: Error>(&mut self, text: usize) -> Result<(), E> {
        let counted = self.tally.count(text);
        self.keep_refusal(counted)
    }

    /// Opens a list or map at `level`, and gives the level inside it.
    fn open<E: Error>(&mut self, kind: Kind, level: usize) -> Result<usize, E> {
        self.count(0)?;
        self.tree.open(kind, "", self.origin);
        self.keep_refusal(self.tally.inside(level))
    }
}

/// Adds one key or value to the tree.
struct NodeSeed<'b, 'a> {
    recorder: &'b mut Recorder<'a>,
    level: usize,
    /// It is the first key of a map at `level`, which we open only if the key is not private.
    starts_map: bool,
}

/// For a map's first key that is one of [`PRIVATE_KEYS`], the kind of scalar that the map stands for.
/// It is `None` for anything else.
type PrivateKind = Option<Kind>;

impl NodeSeed<'_, '_> {
    /// Opens the map that this key starts, if it starts one.
    fn open_pending_map<E: Error>(mut self) -> Result<Self, E> {
        if std::mem::take(&mut self.starts_map) {
            self.level = self.recorder.open(Kind::Map, self.level)?;
        }
        Ok(self)
    }

    fn push<E: Error>(self, kind: Kind, text: &str) -> Result<PrivateKind, E> {
        let Self { recorder, .. } = self.open_pending_map()?;
        recorder.count(text.len())?;
        recorder.tree.push(kind, text, recorder.origin);
        Ok(None)
    }

    /// Goes into a `Some` or a newtype. That adds no node, but counts as a level since it takes stack.
    fn enter_wrapper<E: Error>(self) -> Result<Self, E> {
        let this = self.open_pending_map()?;
        let level = this.recorder.keep_refusal(this.recorder.tally.inside(this.level))?;
        Ok(Self { level, ..this })
    }
}

impl<'de> DeserializeSeed<'de> for NodeSeed<'_, '_> {
    type Value = PrivateKind;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<PrivateKind, D::Error> {
        deserializer.deserialize_any(self)
    }
}

macro_rules! printed {
    ($($method:ident($type:ty) $kind:ident)+) => {$(
        fn $method<E: Error>(self, value: $type) -> Result<PrivateKind, E> {
            // `Debug` prints the float 1 as `1.0`, so it stays a float.
            self.push(Kind::$kind, &format!("{value:?}"))
        }
    )+};
}

impl<'de> Visitor<'de> for NodeSeed<'_, '_> {
    type Value = PrivateKind;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("any value")
    }

    printed! {
        visit_bool(bool) Bool visit_f64(f64) Number
        visit_i64(i64) Number visit_i128(i128) Number visit_u64(u64) Number visit_u128(u128) Number
    }

    fn visit_str<E: Error>(self, text: &str) -> Result<PrivateKind, E> {
        match PRIVATE_KEYS.iter().find(|(key, _)| self.starts_map && *key == text) {
            Some(&(_, kind)) => Ok(Some(kind)),
            None => self.push(Kind::Text, text),
        }
    }

    fn visit_bytes<E: Error>(self, bytes: &[u8]) -> Result<PrivateKind, E> {
        let Self { recorder, .. } = self.open_pending_map()?;
        recorder.count(bytes.len())?;
        let text: String = bytes.iter().copied().map(char::from).collect();
        recorder.tree.push(Kind::Bytes, &text, recorder.origin);
        Ok(None)
    }

    fn visit_unit<E: Error>(self) -> Result<PrivateKind, E> {
        self.push(Kind::Null, "null")
    }

    fn visit_none<E: Error>(self) -> Result<PrivateKind, E> {
        self.visit_unit()
    }

    fn visit_some<D: Deserializer<'de>>(self, inner: D) -> Result<PrivateKind, D::Error> {
        self.enter_wrapper()?.deserialize(inner)
    }

    fn visit_newtype_struct<D: Deserializer<'de>>(self, inner: D) -> Result<PrivateKind, D::Error> {
        self.enter_wrapper()?.deserialize(inner)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<PrivateKind, A::Error> {
        let Self { recorder, level, .. } = self.open_pending_map()?;
        let level = recorder.open(Kind::List, level)?;
        while list.next_element_seed(recorder.seed_at(level))?.is_some() {}
        recorder.tree.close();
        Ok(None)
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<PrivateKind, A::Error> {
        let Self { recorder, level, .. } = self.open_pending_map()?;
        match map.next_key_seed(NodeSeed { recorder, level, starts_map: true })? {
            None => drop(recorder.open(Kind::Map, level)?),
            Some(None) => loop {
                let level = level.saturating_add(1);
                map.next_value_seed(recorder.seed_at(level))?;
                if map.next_key_seed(recorder.seed_at(level))?.is_none() {
                    break;
                }
            },
            Some(Some(kind)) => return add_private_scalar(kind, map, recorder.seed_at(level)),
        }
        recorder.tree.close();
        Ok(None)
    }

    fn visit_enum<A: EnumAccess<'de>>(self, choice: A) -> Result<PrivateKind, A::Error> {
        let (name, payload): (String, _) = choice.variant()?;
        if name == CBOR_TAG {
            return payload.newtype_variant_seed(self.enter_wrapper()?);
        }
        let Self { recorder, level, .. } = self.open_pending_map()?;
        let level = recorder.open(Kind::Tagged, level)?;
        recorder.seed_at(level).push(Kind::Text, &name)?;
        payload.newtype_variant_seed(recorder.seed_at(level))?;
        recorder.tree.close();
        Ok(None)
    }
}

/// Adds the scalar that `map` stands for, whose key has been read.
fn add_private_scalar<'de, A: MapAccess<'de>>(
    kind: Kind,
    mut map: A,
    seed: NodeSeed<'_, '_>,
) -> Result<PrivateKind, A::Error> {
    let text: String = map.next_value()?;
    // A document may spell such a key itself, so the rest must be as the format would give it.
    if map.next_key::<IgnoredAny>()?.is_some()
        || kind == Kind::Number && text.parse::<f64>().is_err()
    {
        return Err(A::Error::custom("reserved key"));
    }
    seed.push(kind, &text)
}
