//! The domain types, and how a message becomes one.

use input_validation::convert::{all, each, field, optional, required};
use input_validation::{Bounded, Email, FieldError, Identifier, Line, Text};

use crate::pb;

pub struct Order {
    pub id: Identifier,
    pub note: Option<Text<0, 500>>,
    pub address: Address,
    pub items: Vec<Item>,
}

pub struct Address {
    pub street: Line<1, 100>,
    pub email: Email,
}

pub struct Item {
    pub sku: Identifier,
    pub quantity: Bounded<u32, 1, 99>,
}

impl TryFrom<pb::Order> for Order {
    type Error = FieldError;

    fn try_from(raw: pb::Order) -> Result<Self, FieldError> {
        let (id, note, address, items) = all((
            field("id", raw.id),
            optional("note", raw.note),
            required("address", raw.address),
            each("items", raw.items),
        ))?;
        Ok(Self { id, note, address, items })
    }
}

impl TryFrom<pb::Address> for Address {
    type Error = FieldError;

    fn try_from(raw: pb::Address) -> Result<Self, FieldError> {
        let (street, email) = all((field("street", raw.street), field("email", raw.email)))?;
        Ok(Self { street, email })
    }
}

impl TryFrom<pb::Item> for Item {
    type Error = FieldError;

    fn try_from(raw: pb::Item) -> Result<Self, FieldError> {
        let (sku, quantity) = all((field("sku", raw.sku), field("quantity", raw.quantity)))?;
        Ok(Self { sku, quantity })
    }
}
