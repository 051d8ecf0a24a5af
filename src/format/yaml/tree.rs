//! Parses YAML into a `Tree`, by passing granit-parser's events to the builder.

use granit_parser::{Event, Parser, ScalarStyle, StructureStyle};

use super::builder::{NO_ANCHOR, Properties, TreeBuilder};
use super::errors;
use crate::document::Limits;
use crate::document::tree::{Kind, Tree};
use crate::report::Report;

pub(crate) fn parse(text: &str, limits: &Limits) -> Result<Tree, Report> {
    let mut builder = TreeBuilder::new(text, limits);
    let options = granit_parser::options! {
        // Another crate may turn on the feature of granit-parser that emits comments.
        emit_comments: false,
        // The parser looks ahead, so it needs limits of its own. Ours is reached first.
        flow_nesting_limit: limits.depth.saturating_add(2048),
        block_nesting_limit: limits.depth.saturating_add(2048),
    };
    let mut has_begun = false;
    for event in Parser::new_from_str_with_options(text, options) {
        let (event, span) = event.map_err(|error| errors::from_parser(&error, text, limits))?;
        let bytes = span.byte_range().unwrap_or_default();
        let properties = Properties {
            anchor: event.anchor_id().unwrap_or(NO_ANCHOR),
            tag: event.tag(),
            tag_offset: span.tag_start().and_then(|tag| tag.byte_offset()).unwrap_or(bytes.start),
        };
        match &event {
            Event::DocumentStart { .. } if has_begun => {
                return Err(errors::second_document(text, bytes.start));
            }
            Event::DocumentStart { .. } => has_begun = true,
            // A value that was left out, as in `key:`.
            Event::Scalar { style: ScalarStyle::Plain { implicit: true, .. }, .. } => {
                builder.refuse_template()?;
                builder.scalar("", true, properties, bytes.start)?;
            }
            Event::Scalar { value, style, .. } => {
                let is_plain = matches!(style, ScalarStyle::Plain { .. });
                builder.scalar(value, is_plain, properties, bytes.start)?;
            }
            // For a map's list that is not indented, the parser's span starts after the first `-`.
            Event::SequenceStart { style: StructureStyle::Block, .. } if builder.is_in_map() => {
                let start = leading_dash(text, bytes.start).unwrap_or(bytes.start);
                builder.open(Kind::List, properties, start)?;
            }
            Event::SequenceStart { .. } => builder.open(Kind::List, properties, bytes.start)?,
            Event::MappingStart { .. } => builder.open(Kind::Map, properties, bytes.start)?,
            Event::SequenceEnd { .. } | Event::MappingEnd { .. } => builder.close(),
            Event::Alias { anchor_id, .. } => builder.alias(*anchor_id, bytes)?,
            _ => {}
        }
    }
    builder.finish()
}

/// The offset of the `-` that starts the line of `offset`, if there is one before `offset`.
fn leading_dash(text: &str, offset: usize) -> Option<usize> {
    let line = text.get(..offset)?.rsplit(['\n', '\r']).next()?.trim_start_matches(' ');
    line.starts_with('-').then(|| offset.saturating_sub(line.len()))
}
