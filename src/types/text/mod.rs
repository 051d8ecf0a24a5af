//! Text types: the macro that stamps them out, what they hold, and ours.

mod checked;
mod everyday;
mod macros;
mod types;

pub use checked::{Checked, TextType};
pub use everyday::{Email, FileName, Hostname, Line, Text};
pub use types::{
    EnvName, Identifier, Jwt, ModelRef, NonBlank, Prompt, ProviderModelRef, SanitizedText, Scope,
};
