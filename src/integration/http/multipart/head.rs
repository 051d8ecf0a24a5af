//! The content type of a multipart body, and the headers of its parts.
//!
//! multer finds `name` and `filename` by searching the header's text. So it misreads a value that
//! holds one of those words, and takes a file whose name is no UTF-8 for text. They are read here.

use std::borrow::Cow;

use super::bad_syntax;
use crate::format::encoding;
use crate::integration::http::body::unsupported;
use crate::integration::http::rejection::Rejection;
use crate::report::Report;

/// RFC 2046 allows 70 bytes. multer's work on each chunk grows with the length.
const LONGEST_BOUNDARY: usize = 256;

/// The boundary that a `Content-Type` names.
pub(super) fn boundary(content_type: &[u8]) -> Result<String, Rejection> {
    let (kind, parameters) = divide(content_type);
    if !kind.eq_ignore_ascii_case(b"multipart/form-data") {
        return Err(unsupported(&mime::MULTIPART_FORM_DATA));
    }
    let boundary = pick(parameters, ["boundary"]).and_then(|[boundary]| boundary);
    let usable = boundary.filter(|boundary| (1..=LONGEST_BOUNDARY).contains(&boundary.len()));
    usable.and_then(|boundary| String::from_utf8(boundary).ok()).ok_or_else(|| {
        bad_syntax("its Content-Type names no usable boundary; let the HTTP client set that header")
    })
}

/// What the headers of a part say.
pub(super) struct Head {
    pub(super) name: String,
    /// A part that has one, even an empty one, is a file.
    pub(super) file_name: Option<Vec<u8>>,
    content_type: Vec<u8>,
}

impl Head {
    /// `header` gives the value of a header by its name.
    pub(super) fn read<'a>(header: impl Fn(&str) -> Option<&'a [u8]>) -> Result<Self, Rejection> {
        let (kind, parameters) = divide(header("content-disposition").unwrap_or_default());
        let picked = pick(parameters, ["name", "filename", "filename*"]);
        let Some([Some(name), file_name, extended]) =
            picked.filter(|_| kind.eq_ignore_ascii_case(b"form-data"))
        else {
            return Err(bad_syntax(
                "has a part with no clear name; give each the header \
                 Content-Disposition: form-data; name=\"NAME\"",
            ));
        };
        let name = String::from_utf8(unescape_as_browsers_do(&name)).map_err(|_| {
            Report::unread("encoding", "has a part whose name is not UTF-8; send it as UTF-8", None)
        })?;
        let file_name = file_name.map(|name| unescape_as_browsers_do(&name));
        let file_name = extended
            .as_deref()
            .and_then(extended_value)
            .or(file_name)
            .or(extended.map(|_| Vec::new()));
        let content_type = header("content-type").unwrap_or_default().to_vec();
        let head = Self { name, file_name, content_type };

        let coding = header("content-transfer-encoding").unwrap_or(b"binary").trim_ascii();
        if !is_one_of(coding, &["7bit", "8bit", "binary"]) {
            return Err(head.bad_encoding("has a Content-Transfer-Encoding; send its own bytes"));
        }
        Ok(head)
    }

    /// The content type, in lower case and without parameters, if it is well-formed.
    pub(super) fn declared_type(&self) -> Option<String> {
        let mime: mime::Mime = encoding::utf8(divide(&self.content_type).0)?.parse().ok()?;
        Some(mime.essence_str().to_owned()).filter(|essence| !essence.ends_with('/'))
    }

    /// The text of a part that is no file. A client may have read it from a file that has a
    /// byte-order mark, which is followed.
    pub(super) fn text(&self, content: Vec<u8>) -> Result<String, Rejection> {
        let text = encoding::decode(&content).map(Cow::into_owned).map_err(|_| {
            self.bad_encoding("is not UTF-8; send text as UTF-8, and a file with a file name")
        })?;
        // Some clients call all text ISO-8859-1, which is harmless while it is ASCII.
        let charset = pick(divide(&self.content_type).1, ["charset"]).and_then(|[charset]| charset);
        let is_ascii = content.iter().all(|byte| (1..0x80).contains(byte));
        let is_marked = matches!(content.as_slice(), [0xff, 0xfe, ..] | [0xfe, 0xff, ..]);
        if charset
            .is_some_and(|name| !(is_ascii || is_marked || is_one_of(&name, &["utf-8", "utf8"])))
        {
            return Err(self.bad_encoding("names a charset other than UTF-8; send it as UTF-8"));
        }
        Ok(text)
    }

    fn bad_encoding(&self, message: &str) -> Rejection {
        let mut report = Report::unread("encoding", message, None);
        report.violations.iter_mut().for_each(|violation| violation.move_to(&self.name));
        report.into()
    }
}

fn is_one_of(word: &[u8], words: &[&str]) -> bool {
    words.iter().any(|other| word.eq_ignore_ascii_case(other.as_bytes()))
}

/// What comes before the first `divider`, and what comes after it.
fn split_once(bytes: &[u8], divider: u8) -> Option<(&[u8], &[u8])> {
    let at = memchr::memchr(divider, bytes)?;
    Some((bytes.get(..at)?, bytes.get(at.checked_add(1)?..)?))
}

/// What comes before the first `;`, trimmed, and the rest.
fn divide(header: &[u8]) -> (&[u8], &[u8]) {
    let (first, rest) = split_once(header, b';').unwrap_or((header, &[]));
    (first.trim_ascii(), rest)
}

/// The value of each of `names` in `name=value; name="value"`. Gives `None` if the parameters
/// are malformed, or if one of these is given twice.
fn pick<const N: usize>(mut rest: &[u8], names: [&str; N]) -> Option<[Option<Vec<u8>>; N]> {
    let mut values = [const { None }; N];
    while !rest.trim_ascii().is_empty() {
        let (name, after) = split_once(rest, b'=').filter(|(name, _)| !name.contains(&b';'))?;
        let value;
        (value, rest) = match after.trim_ascii_start() {
            [b'"', inside @ ..] => quoted(inside)?,
            bare => Some(divide(bare))
                .filter(|(value, _)| !value.contains(&b'"'))
                .map(|(value, rest)| (value.to_vec(), rest))?,
        };
        let wanted = names.iter().position(|wanted| is_one_of(name.trim_ascii(), &[wanted]));
        if let Some(slot) = wanted.and_then(|index| values.get_mut(index))
            && slot.replace(value).is_some()
        {
            return None;
        }
    }
    Some(values)
}

/// The value that follows an opening quote, and the parameters after it.
///
/// Go and older clients write a quote as `\"`, while browsers leave a backslash as it is. So `\"`
/// is an escape unless the parameter can end there.
fn quoted(mut rest: &[u8]) -> Option<(Vec<u8>, &[u8])> {
    let mut value = Vec::new();
    loop {
        let (text, after) = split_once(rest, b'"')?;
        if let [] | [b';', ..] = after.trim_ascii_start() {
            value.extend_from_slice(text);
            return Some((value, divide(after).1));
        }
        value.extend_from_slice(text.strip_suffix(b"\\")?);
        value.push(b'"');
        rest = after;
    }
}

/// HTML escapes these three in a name, and leaves any other `%` as it is.
fn unescape_as_browsers_do(name: &[u8]) -> Vec<u8> {
    unescape(name, |byte| matches!(byte, b'"' | b'\r' | b'\n'))
}

/// RFC 8187's `UTF-8'language'escaped%20text`, in which .NET and others send a file's name.
fn extended_value(value: &[u8]) -> Option<Vec<u8>> {
    let (charset, rest) = split_once(value, b'\'')?;
    let (_language, text) = split_once(rest, b'\'')?;
    is_one_of(charset, &["utf-8"]).then(|| unescape(text, |_| true))
}

/// Decodes each `%XX` whose byte `is_escaped`.
fn unescape(mut rest: &[u8], is_escaped: fn(u8) -> bool) -> Vec<u8> {
    let digit = |byte: &u8| u8::try_from(char::from(*byte).to_digit(16)?).ok();
    let mut bytes = Vec::with_capacity(rest.len());
    while let [first, after @ ..] = rest {
        let escape = match rest {
            [b'%', high, low, after @ ..] => {
                digit(high).zip(digit(low)).map(|(high, low)| (high << 4 | low, after))
            }
            _ => None,
        };
        let byte;
        (byte, rest) = escape.filter(|&(byte, _)| is_escaped(byte)).unwrap_or((*first, after));
        bytes.push(byte);
    }
    bytes
}
