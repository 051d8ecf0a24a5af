//! Converts a raw struct into a checked one, and lists every bad field.
//!
//! Use it in a `TryFrom` from a protobuf message, a database row or any other struct of plain
//! values. Each function converts one field and puts its name on the error, and [`all`] joins
//! them. The errors of a nested `TryFrom` keep their own paths, below that name.
//!
//! ```
//! use input_validation::convert::{all, each, field, optional};
//! use input_validation::{Bounded, FieldError, Identifier, Line};
//!
//! struct RawItem { sku: String, count: u32 }
//! struct RawOrder { note: Option<String>, items: Vec<RawItem> }
//!
//! struct Item { sku: Identifier, count: Bounded<u32, 1, 99> }
//! struct Order { note: Option<Line<1, 200>>, items: Vec<Item> }
//!
//! impl TryFrom<RawItem> for Item {
//!     type Error = FieldError;
//!
//!     fn try_from(raw: RawItem) -> Result<Self, FieldError> {
//!         let (sku, count) = all((field("sku", raw.sku), field("count", raw.count)))?;
//!         Ok(Self { sku, count })
//!     }
//! }
//!
//! impl TryFrom<RawOrder> for Order {
//!     type Error = FieldError;
//!
//!     fn try_from(raw: RawOrder) -> Result<Self, FieldError> {
//!         let (note, items) = all((optional("note", raw.note), each("items", raw.items)))?;
//!         Ok(Self { note, items })
//!     }
//! }
//!
//! let items = vec![RawItem { sku: String::new(), count: 100 }];
//! let error = Order::try_from(RawOrder { note: None, items }).err().unwrap();
//! assert_eq!(
//!     error.to_string(),
//!     "items[0].sku: is empty; give a value; items[0].count: is out of bounds; expected 1 to 99",
//! );
//! ```

use std::any::Any;

use crate::error::{FieldError, ValidationError, downcast};

/// [`each`] stops once it has this many faults.
const MOST_FAULTS: usize = 100;

/// Converts the field `name` with its `TryFrom`.
///
/// # Errors
///
/// A [`ValidationError`] keeps its code and message, and a [`FieldError`] its faults, below
/// `name`. Any other error becomes `invalid`, without its words, since those may quote the input.
///
/// ```
/// use input_validation::{Port, convert::field};
///
/// assert_eq!(field::<Port, u16>("port", 443)?.get(), 443);
/// assert_eq!(field::<u8, u32>("age", 300).unwrap_err().to_string(), "age: is not valid");
/// # Ok::<(), input_validation::FieldError>(())
/// ```
pub fn field<T, Raw>(name: &'static str, raw: Raw) -> Result<T, FieldError>
where
    T: TryFrom<Raw, Error: 'static>,
{
    T::try_from(raw).map_err(|error| blame(name, Box::new(error)))
}

/// Converts the field `name`, if it is there.
///
/// # Errors
///
/// Those of [`field`].
///
/// ```
/// use input_validation::{Port, convert::optional};
///
/// assert_eq!(optional::<Port, u16>("port", None), Ok(None));
/// assert!(optional::<Port, u16>("port", Some(0)).is_err());
/// ```
pub fn optional<T, Raw>(name: &'static str, raw: Option<Raw>) -> Result<Option<T>, FieldError>
where
    T: TryFrom<Raw, Error: 'static>,
{
    raw.map(|raw| field(name, raw)).transpose()
}

/// Converts the field `name`, which must be there.
///
/// # Errors
///
/// `missing_field` for `None`, and those of [`field`].
///
/// ```
/// use input_validation::{Port, convert::required};
///
/// let error = required::<Port, u16>("port", None).unwrap_err();
/// assert_eq!(error.to_string(), "port: is missing; add it");
/// ```
pub fn required<T, Raw>(name: &'static str, raw: Option<Raw>) -> Result<T, FieldError>
where
    T: TryFrom<Raw, Error: 'static>,
{
    field(name, raw.ok_or_else(|| FieldError::new(name, "missing_field", "is missing; add it"))?)
}

/// Converts each item of the list `name`.
///
/// # Errors
///
/// Those of [`field`] for every bad item, each with its index. It stops at 100 faults, and the
/// error then says that there may be more.
///
/// ```
/// use input_validation::{Port, convert::each};
///
/// let error = each::<Port, u16>("ports", vec![80, 0]).unwrap_err();
/// assert_eq!(error.to_string(), "ports[1]: is out of bounds; expected 1 to 65535");
/// ```
pub fn each<T, Raw>(
    name: &'static str,
    raw: impl IntoIterator<Item = Raw>,
) -> Result<Vec<T>, FieldError>
where
    T: TryFrom<Raw, Error: 'static>,
{
    let mut items = raw.into_iter().enumerate();
    let mut values = Vec::new();
    let mut faults: Option<FieldError> = None;
    while let Some((index, item)) = items.next() {
        let error = match field(name, item) {
            Ok(value) => {
                values.push(value);
                continue;
            }
            Err(error) => error.item(index),
        };
        let mut joined = FieldError::join(faults, error);
        if joined.claims.len() >= MOST_FAULTS {
            joined.truncated |= joined.claims.len() > MOST_FAULTS || items.next().is_some();
            joined.claims.truncate(MOST_FAULTS);
            return Err(joined);
        }
        faults = Some(joined);
    }
    faults.map_or(Ok(values), Err)
}

/// Turns a tuple of up to 16 results into a tuple of their values. For more fields, make one of
/// the results another `all`.
///
/// # Errors
///
/// The faults of all that failed, in order.
///
/// ```
/// use input_validation::convert::{all, field};
/// use input_validation::{Hostname, Port};
///
/// let (host, port): (Hostname, Port) = all((field("host", "db"), field("port", 5432)))?;
/// assert_eq!(format!("{host}:{port}"), "db:5432");
/// # Ok::<(), input_validation::FieldError>(())
/// ```
pub fn all<Tuple: tuple::Results>(results: Tuple) -> Result<Tuple::Values, FieldError> {
    results.values()
}

#[cold]
fn blame(name: &'static str, error: Box<dyn Any>) -> FieldError {
    match downcast::<ValidationError>(error).map_err(downcast::<FieldError>) {
        Ok(error) => error.at(name),
        Err(Ok(nested)) => nested.within(name),
        Err(Err(_)) => FieldError::new(name, "invalid", "is not valid"),
    }
}

mod tuple {
    use crate::error::FieldError;

    /// A tuple of results. It cannot be named outside this crate.
    #[diagnostic::on_unimplemented(
        message = "`all` takes a tuple of up to 16 values of type `Result<_, FieldError>`"
    )]
    pub trait Results {
        /// The tuple of their values.
        type Values;

        /// The values, or the faults of all that failed.
        fn values(self) -> Result<Self::Values, FieldError>;
    }

    /// Implements it for a tuple of this length, and then for each shorter one.
    macro_rules! results {
        () => {};
        ($First:ident $first:ident $($Rest:ident $rest:ident)*) => {
            impl<$First, $($Rest),*> Results
                for (Result<$First, FieldError>, $(Result<$Rest, FieldError>,)*)
            {
                type Values = ($First, $($Rest,)*);

                fn values(self) -> Result<Self::Values, FieldError> {
                    let ($first, $($rest,)*) = self;
                    match ($first, ($($rest,)*).values()) {
                        (Ok($first), Ok(($($rest,)*))) => Ok(($first, $($rest,)*)),
                        (Err(error), Ok(_)) => Err(error),
                        (first, Err(later)) => Err(FieldError::join(first.err(), later)),
                    }
                }
            }

            results!($($Rest $rest)*);
        };
    }

    impl Results for () {
        type Values = ();

        fn values(self) -> Result<(), FieldError> {
            Ok(())
        }
    }

    results!(A a B b C c D d E e F f G g H h I i J j K k L l M m N n O o P p);
}
