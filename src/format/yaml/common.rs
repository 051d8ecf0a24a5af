//! Reads the YAML that most configs keep to, in a fraction of the parser's time.
//!
//! That is block maps and lists, with anchors, aliases, comments, `|` and `>` text, and scalars and
//! brackets that end in their own line. At anything else, faults included, it gives up, and the
//! parser reads the whole text. So it words no error, and need only be right about what it takes.

use std::collections::HashMap;

use super::builder::{Builder, NO_ANCHOR, Properties};
use crate::document::tree::Kind;

/// Less than the longest key that YAML allows with no `?`.
const LONGEST_KEY: usize = 1000;

/// On `None`, `builder` holds a part of the text.
pub(super) fn read(text: &str, builder: &mut Builder<'_>) -> Option<()> {
    let is_odd = |byte: u8| byte < b' ' && !matches!(byte, b'\n' | b'\r') || byte >= 0x7f;
    let is_special = |char: char| {
        char.is_control() && !matches!(char, '\n' | '\r')
            || matches!(char, '\u{feff}' | '\u{fffe}' | '\u{ffff}')
    };
    // A fold, unlike `any`, checks many bytes at a time.
    if text.bytes().fold(false, |any, byte| any | is_odd(byte)) && text.contains(is_special)
        || text
            .match_indices('\r')
            .any(|(at, _)| text.as_bytes().get(at.saturating_add(1)) != Some(&b'\n'))
    {
        return None;
    }
    let mut reader =
        Reader { text, rest: text, line: 0, builder, anchors: HashMap::new(), count: 0 };
    reader.next_content();
    if reader.column() == Some(0) && reader.take("---") {
        reader.end_line()?;
    }
    reader.block(NO_ANCHOR)?;
    reader.rest.is_empty().then_some(())
}

/// Each method reads from the start of `rest`.
struct Reader<'a, 'b, 'c> {
    text: &'a str,
    rest: &'a str,
    /// Where the current line starts.
    line: usize,
    builder: &'b mut Builder<'c>,
    /// The number of the latest anchor of each name, and how many there have been.
    anchors: HashMap<&'a str, usize>,
    count: usize,
}

fn is_blank(byte: Option<&u8>) -> bool {
    matches!(byte, None | Some(b' ' | b'\n' | b'\r'))
}

fn is_bracket_or_comma(byte: Option<&u8>) -> bool {
    matches!(byte, Some(b',' | b'[' | b']' | b'{' | b'}'))
}

/// Characters and lines.
impl<'a> Reader<'a, '_, '_> {
    fn offset(&self) -> usize {
        self.text.len().saturating_sub(self.rest.len())
    }

    /// `None` at the end, which is left of every column.
    fn column(&self) -> Option<usize> {
        (!self.rest.is_empty()).then(|| self.offset().saturating_sub(self.line))
    }

    fn take(&mut self, start: &str) -> bool {
        self.rest.strip_prefix(start).map(|rest| self.rest = rest).is_some()
    }

    fn advance(&mut self, bytes: usize) -> &'a str {
        let (taken, rest) = self.rest.split_at_checked(bytes).unwrap_or((self.rest, ""));
        self.rest = rest;
        taken
    }

    fn skip_spaces(&mut self) -> usize {
        self.advance(self.rest.bytes().take_while(|&byte| byte == b' ').count()).len()
    }

    /// Whether `mark` is next, with a blank after it.
    fn is_at(&self, mark: u8) -> bool {
        matches!(self.rest.as_bytes(), [first, rest @ ..] if *first == mark && is_blank(rest.first()))
    }

    fn is_at_line_end(&self) -> bool {
        matches!(self.rest.as_bytes(), [] | [b'\n' | b'\r' | b'#', ..])
    }

    /// Gives the rest of the line, and moves to the start of the next.
    fn take_line(&mut self) -> &'a str {
        let line = self.advance(memchr::memchr(b'\n', self.rest.as_bytes()).unwrap_or(usize::MAX));
        self.take("\n");
        self.line = self.offset();
        line.strip_suffix('\r').unwrap_or(line)
    }

    /// From a line's start, skips blanks and comments.
    fn next_content(&mut self) {
        self.skip_spaces();
        while !self.rest.is_empty() && self.is_at_line_end() {
            self.take_line();
            self.skip_spaces();
        }
    }

    /// Moves to the next line's content, if this one has no more.
    fn end_line(&mut self) -> Option<()> {
        self.skip_spaces();
        let is_apart =
            || self.text.get(..self.offset()).is_some_and(|before| before.ends_with(' '));
        (self.is_at_line_end() && (!self.rest.starts_with('#') || is_apart())).then(|| {
            self.take_line();
            self.next_content();
        })
    }

    /// The name after a `&` or `*`.
    fn name(&mut self) -> Option<&'a str> {
        let is_name = |byte: &u8| byte.is_ascii_alphanumeric() || matches!(byte, b'-' | b'_');
        let name = self.advance(self.rest.bytes().take_while(is_name).count());
        let next = self.rest.as_bytes().first();
        (!name.is_empty() && (is_blank(next) || is_bracket_or_comma(next))).then_some(name)
    }

    /// A scalar's text, and whether it is plain.
    fn scalar(&mut self, in_brackets: bool) -> Option<(&'a str, bool)> {
        let bytes = self.rest.as_bytes();
        match *bytes {
            // A doubled `'` leaves a quote in `rest`, where no caller takes one.
            [quote @ (b'"' | b'\''), ref after @ ..] => {
                let stop = if quote == b'"' { b'\\' } else { quote };
                let end = memchr::memchr3(quote, stop, b'\n', after)?;
                let quoted = self.advance(end.saturating_add(2));
                return Some((quoted.get(1..)?.strip_suffix(char::from(quote))?, false));
            }
            [b'-', b'-', b'-', ..] | [b'.', b'.', b'.', ..] => return None,
            [b'-', next, ..] if next == b'-' || next.is_ascii_alphanumeric() => {}
            [first, ..] if !b"-?:,[]{}#&*!|>%@` \r\n".contains(&first) => {}
            _ => return None,
        }
        let is_end = |&(at, byte): &(usize, &u8)| {
            let next = || bytes.get(at.saturating_add(1));
            match byte {
                b'\n' | b'\r' => true,
                b' ' => next() == Some(&b'#'),
                b':' => is_blank(next()) || in_brackets && is_bracket_or_comma(next()),
                _ => in_brackets && is_bracket_or_comma(Some(byte)),
            }
        };
        let end = bytes.iter().enumerate().find(is_end).map_or(bytes.len(), |(at, _)| at);
        let text = self.advance(end).trim_end_matches(' ');
        // The parser refuses a `-` before a bracket or comma.
        (!in_brackets || !text.ends_with('-')).then_some((text, true))
    }
}

/// Nodes. Those in block style end at the next line's content.
impl Reader<'_, '_, '_> {
    fn block(&mut self, anchor: usize) -> Option<()> {
        let (column, is_list) = (self.column()?, self.is_at(b'-'));
        let kind = if is_list { Kind::List } else { Kind::Map };
        self.builder.open(kind, Properties::anchor(anchor), self.offset()).ok()?;
        while self.column() == Some(column) && self.is_at(b'-') == is_list {
            if !is_list {
                self.key(false)?;
            }
            self.block_value(column, is_list)?;
        }
        self.builder.close();
        (self.column() <= Some(column)).then_some(())
    }

    /// Stops at its `:`.
    fn key(&mut self, in_brackets: bool) -> Option<()> {
        let offset = self.offset();
        let (key, is_plain) = self.scalar(in_brackets)?;
        (self.is_at(b':') && self.offset().saturating_sub(offset) < LONGEST_KEY).then_some(())?;
        self.builder.scalar(key, is_plain, Properties::anchor(NO_ANCHOR), offset).ok()
    }

    /// What follows the `-` or `:` of the list or map in `column`.
    fn block_value(&mut self, column: usize, is_item: bool) -> Option<()> {
        let mark = self.offset();
        self.advance(1);
        self.skip_spaces();
        let mut anchor = NO_ANCHOR;
        if self.take("&") {
            self.count = self.count.saturating_add(1);
            anchor = self.count;
            let name = self.name()?;
            self.anchors.insert(name, anchor);
            (self.skip_spaces() > 0 || self.is_at_line_end()).then_some(())?;
        }
        if self.is_at_line_end() {
            self.end_line()?;
            let is_unindented_list = !is_item && self.column() == Some(column) && self.is_at(b'-');
            if self.column() > Some(column) || is_unindented_list {
                return self.block(anchor);
            }
            // Where these are said to be is the parser's to decide.
            (!is_item && anchor == NO_ANCHOR).then_some(())?;
            return self.builder.scalar("", true, Properties::anchor(anchor), mark).ok();
        }
        if is_item && anchor == NO_ANCHOR && self.is_at_block() {
            return self.block(anchor);
        }
        if self.rest.starts_with(['|', '>']) {
            return self.lines(column, anchor);
        }
        self.inline(anchor, false)?;
        self.end_line()
    }

    fn is_at_block(&mut self) -> bool {
        let start = self.rest;
        let is_block = self.is_at(b'-') || self.scalar(false).is_some() && self.is_at(b':');
        self.rest = start;
        is_block
    }

    /// A `|` or `>` and its text, of the list or map in `column`.
    fn lines(&mut self, column: usize, anchor: usize) -> Option<()> {
        let is_folded = self.advance(1) == ">";
        let is_stripped = self.take("-");
        self.take_line().is_empty().then_some(())?;
        let indent = self.skip_spaces();
        (indent > column && !is_blank(self.rest.as_bytes().first())).then_some(())?;
        let (offset, mut text) = (self.offset(), String::new());
        loop {
            text.extend([self.take_line(), "\n"]);
            let spaces = self.rest.bytes().take(indent).take_while(|&byte| byte == b' ').count();
            self.advance(spaces);
            if self.rest.is_empty() || spaces < indent && !is_blank(self.rest.as_bytes().first()) {
                break;
            }
        }
        self.next_content();
        text.truncate(text.trim_end_matches('\n').len());
        if is_folded {
            // Empty and further indented lines fold by other rules.
            (!text.contains("\n\n") && !text.contains("\n ")).then_some(())?;
            text = text.replace('\n', " ");
        }
        text.extend((!is_stripped).then_some('\n'));
        self.builder.scalar(&text, false, Properties::anchor(anchor), offset).ok()
    }

    /// A value that ends in its line.
    fn inline(&mut self, anchor: usize, in_brackets: bool) -> Option<()> {
        let (offset, properties) = (self.offset(), Properties::anchor(anchor));
        let (kind, end) = match self.rest.as_bytes().first()? {
            b'[' => (Kind::List, "]"),
            b'{' => (Kind::Map, "}"),
            b'*' if anchor == NO_ANCHOR => {
                self.advance(1);
                let name = self.name()?;
                return self.builder.alias(*self.anchors.get(name)?, offset..self.offset()).ok();
            }
            _ => {
                let (text, is_plain) = self.scalar(in_brackets)?;
                return self.builder.scalar(text, is_plain, properties, offset).ok();
            }
        };
        self.builder.open(kind, properties, offset).ok()?;
        self.advance(1);
        self.skip_spaces();
        while !self.take(end) {
            if kind == Kind::Map {
                self.key(true)?;
                self.advance(1);
                self.skip_spaces();
            }
            self.inline(NO_ANCHOR, true)?;
            self.skip_spaces();
            (self.take(",") || self.rest.starts_with(end)).then_some(())?;
            self.skip_spaces();
        }
        self.builder.close();
        Some(())
    }
}

#[cfg(test)]
mod tests {
    use super::super::tree::read_events;
    use super::*;
    use crate::document::Limits;
    use crate::document::tree::ROOT;

    const STARTS: &[&str] = &["", "", "", " ", "  ", "  ", "    ", "- ", "- ", "  - ", "-", "- - "];
    const KEYS: &[&str] = &["a: ", "b: ", "c d: ", "'e': ", "\"f\":", "g:", "<<: ", "é : ", "", ""];
    const VALUES: &[&str] = &[
        "",
        "",
        "",
        "x",
        "1",
        "~",
        "x y",
        "x:y",
        "x#y",
        "-1",
        "--x",
        "'q'",
        "\"q\"",
        "''",
        "&a",
        "&a ",
        "*a",
        "|",
        "|-",
        ">",
        ">-",
        "[]",
        "{}",
        "[x, 'y']",
        "{k: v, l: [1]}",
        "[*a]",
        " ",
        " # c",
    ];
    const ODDITIES: &[&str] = &[
        "[", "]", "{", "}", ",", ":", ": ", "#", "'", "\"", "\\", "-", "?", "!", "&", "*", ">",
        "+", "%", "\t", "\r", "---", "...", "\u{85}", "\u{a0}", "\u{2028}", "\u{feff}", "\n",
        "\n ",
    ];

    /// Each node's kind, text, place and extent.
    fn nodes(builder: Builder<'_>) -> Option<Vec<String>> {
        let tree = builder.finish().ok()?;
        let node = |id| (tree.kind(id), tree.text(id), tree.origin(id).offset, tree.span(id));
        Some(tree.span(ROOT).map(|id| format!("{:?}", node(id))).collect())
    }

    /// Whether `text` was taken.
    fn agrees(text: &str) -> bool {
        let limits = Limits::new();
        let (mut quick, mut full) = (Builder::new(text, &limits), Builder::new(text, &limits));
        read(text, &mut quick).is_some() && {
            assert_eq!(read_events(text, &limits, &mut full), Ok(()), "{text:?}");
            assert_eq!(nodes(quick), nodes(full), "{text:?}");
            true
        }
    }

    #[test]
    fn what_it_takes_the_parser_reads_alike() {
        let mut state = 1_u64;
        let mut pick = |pieces: &[&'static str]| {
            state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
            pieces.iter().cycle().nth((state >> 33) as usize % pieces.len()).copied().unwrap()
        };
        let mut taken = 0;
        for round in 0..200_000 {
            let mut text = String::new();
            for line in 0..=round % 5 {
                text.extend([pick(STARTS), pick(KEYS), pick(VALUES)]);
                if (round / 5 + line) % 4 == 0 {
                    text.extend([
                        pick(if round % 3 == 0 { VALUES } else { ODDITIES }),
                        pick(VALUES),
                    ]);
                }
                text += pick(&["\n", "\n", "\n", "\n", "\r\n", "\n\n", "\n  \n", ""]);
            }
            taken += usize::from(agrees(&text));
        }
        assert!(taken > 10_000, "{taken}");
    }

    #[test]
    fn it_takes_what_configs_commonly_hold() {
        for text in [
            "# top\n---\na: 1 # one\n\nb:\n  c: 'x'\n  d:\n",
            "a:\r\n- b: é\r\n  c: [1, \"2\", {d: e}]\r\n- - f\r\n",
            "a: &a\n  b: 1\nc:\n  <<: *a\n",
            "run: |\n  one\n\n    two\n # end\nnext: |-\n  three",
            "a: >\n  one \n  two\n\nb: >-\n  three\n",
        ] {
            assert!(agrees(text), "{text:?}");
        }
    }
}
