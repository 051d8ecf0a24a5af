//! Lists, sets and maps with limits, and values that come in two forms.

mod bounded_vec;
mod by_kind;
mod limit;
pub(crate) mod list_hint;
mod one_or_many;
mod scope_set;
mod text_or;
mod unique_map;

pub use bounded_vec::BoundedVec;
#[cfg(feature = "_reports")]
pub(crate) use limit::MostItems;
pub use one_or_many::OneOrMany;
pub use scope_set::ScopeSet;
pub use text_or::TextOr;
pub use unique_map::UniqueMap;
