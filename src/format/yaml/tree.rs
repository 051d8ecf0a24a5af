//! YAML as a `Tree`, from the parser's events.

use granit_parser::{Event, Parser, ScalarStyle, StructureStyle};

use super::builder::{Builder, NO_ANCHOR, Properties};
use super::{common, wording};
use crate::document::Limits;
use crate::document::tree::{Kind, Tree};
use crate::report::Report;

pub(crate) fn parse(text: &str, limits: &Limits) -> Result<Tree, Report> {
    let mut builder = Builder::new(text, limits);
    if common::read(text, &mut builder).is_none() {
        builder = Builder::new(text, limits);
        read_events(text, limits, &mut builder)?;
    }
    builder.finish()
}

pub(super) fn read_events(
    text: &str,
    limits: &Limits,
    builder: &mut Builder<'_>,
) -> Result<(), Report> {
    let options = granit_parser::options! {
        // Another crate may turn on the feature that emits them.
        emit_comments: false,
        // The parser looks ahead, so it needs bounds of its own. Ours are met first.
        flow_nesting_limit: limits.depth.saturating_add(2048),
        block_nesting_limit: limits.depth.saturating_add(2048),
    };
    let mut has_begun = false;
    for event in Parser::new_from_str_with_options(text, options) {
        let (event, span) = event.map_err(|error| wording::refusal(&error, text, limits))?;
        let bytes = span.byte_range().unwrap_or_default();
        let properties = Properties {
            anchor: event.anchor_id().unwrap_or(NO_ANCHOR),
            tag: event.tag(),
            tag_offset: span.tag_start().and_then(|tag| tag.byte_offset()).unwrap_or(bytes.start),
        };
        match &event {
            Event::DocumentStart { .. } if has_begun => {
                return Err(wording::second_document(text, bytes.start));
            }
            Event::DocumentStart { .. } => has_begun = true,
            Event::Scalar { style: ScalarStyle::Plain { implicit: true, .. }, .. } => {
                builder.scalar("", true, properties, bytes.start)?;
            }
            Event::Scalar { value, style, .. } => {
                let is_plain = matches!(style, ScalarStyle::Plain { .. });
                builder.scalar(value, is_plain, properties, bytes.start)?;
            }
            // A list that is not indented is said to start after its first `-`.
            Event::SequenceStart { style: StructureStyle::Block, .. }
                if builder.is_in_map()
                    && let Some(dash) = leading_dash(text, bytes.start) =>
            {
                builder.open(Kind::List, properties, dash)?;
            }
            Event::SequenceStart { .. } => builder.open(Kind::List, properties, bytes.start)?,
            Event::MappingStart { .. } => builder.open(Kind::Map, properties, bytes.start)?,
            Event::SequenceEnd { .. } | Event::MappingEnd { .. } => builder.close(),
            Event::Alias { anchor_id, .. } => builder.alias(*anchor_id, bytes)?,
            _ => {}
        }
    }
    Ok(())
}

/// Where the `-` is that starts the line of `offset`, if it lies before that.
fn leading_dash(text: &str, offset: usize) -> Option<usize> {
    let line = text.get(..offset)?.rsplit(['\n', '\r']).next()?.trim_start_matches(' ');
    line.starts_with('-').then(|| offset.saturating_sub(line.len()))
}
