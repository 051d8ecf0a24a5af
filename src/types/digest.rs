//! `HexDigest`.

use std::fmt;

use subtle::ConstantTimeEq as _;

use crate::error::ValidationError;
use crate::rule::hex;
use crate::types::visitor::{Example, Expectation};

/// A digest of exactly `N` hex digits, in either case: `HexDigest<64>` for SHA-256.
///
/// Its value is the digest, so case is ignored in equality, and it reads, prints and
/// serializes in lower case. It is `Copy` and uses no heap.
///
/// ```
/// use input_validation::HexDigest;
///
/// let digest = HexDigest::<8>::try_from("DEADBEEF")?;
/// assert_eq!(digest.as_str(), "deadbeef");
/// assert_eq!(digest.to_bytes(), [0xde, 0xad, 0xbe, 0xef]);
/// assert!(digest.ct_eq(&HexDigest::try_from([0xde, 0xad, 0xbe, 0xef])?));
/// assert!(HexDigest::<8>::try_from("deadbee").is_err());
/// # Ok::<(), input_validation::ValidationError>(())
/// ```
///
/// An `N` of 0 does not compile:
///
/// ```compile_fail,E0080
/// let _ = input_validation::HexDigest::<0>::try_from("");
/// ```
#[derive(Clone, Copy)]
// Unaligned, it sits at an odd offset in each `Result` and `Option`, and every move stalls.
#[repr(align(8))]
pub struct HexDigest<const N: usize>([u8; N]);

impl<const N: usize> TryFrom<&str> for HexDigest<N> {
    type Error = ValidationError;

    #[inline]
    fn try_from(text: &str) -> Result<Self, ValidationError> {
        const { assert!(N > 0, "a HexDigest needs at least one digit") };
        hex::validate(text, N)?;
        let mut digits = [0; N];
        // Bit 5 is set in every digit and lower-case letter.
        digits.iter_mut().zip(text.as_bytes()).for_each(|(digit, byte)| *digit = byte | 0x20);
        Ok(Self(digits))
    }
}

impl<const N: usize> TryFrom<String> for HexDigest<N> {
    type Error = ValidationError;

    fn try_from(text: String) -> Result<Self, ValidationError> {
        Self::try_from(text.as_str())
    }
}

/// From raw bytes, as a hash function gives them. Any count but `N / 2` is `WrongLength`.
impl<const N: usize> TryFrom<&[u8]> for HexDigest<N> {
    type Error = ValidationError;

    fn try_from(bytes: &[u8]) -> Result<Self, ValidationError> {
        let actual = bytes.len().saturating_mul(2);
        if actual != N {
            return Err(ValidationError::WrongLength { actual, expected: N });
        }
        let nibbles = bytes.iter().flat_map(|byte| [byte >> 4, byte & 0xf]);
        Self::try_from(nibbles.filter_map(|n| char::from_digit(n.into(), 16)).collect::<String>())
    }
}

/// From raw bytes, as a hash function gives them. Any count but `N / 2` is `WrongLength`.
impl<const N: usize, const BYTES: usize> TryFrom<[u8; BYTES]> for HexDigest<N> {
    type Error = ValidationError;

    fn try_from(bytes: [u8; BYTES]) -> Result<Self, ValidationError> {
        Self::try_from(bytes.as_slice())
    }
}

impl<const N: usize> HexDigest<N> {
    /// The same language as a `TextRule`, for schemas and generators.
    #[cfg(any(
        feature = "schemars",
        feature = "utoipa",
        feature = "arbitrary",
        feature = "proptest"
    ))]
    pub(crate) const DIGITS: crate::rule::TextRule =
        crate::rule::TextRule::ascii("0-9A-Fa-f").min_chars(N).max_chars(N);

    /// The digits, in lower case.
    #[must_use]
    pub fn as_str(&self) -> &str {
        str::from_utf8(&self.0).unwrap_or_default()
    }

    /// The raw bytes. Any `BYTES` but `N / 2` does not compile.
    #[must_use]
    pub fn to_bytes<const BYTES: usize>(&self) -> [u8; BYTES] {
        const { assert!(BYTES.saturating_mul(2) == N, "a HexDigest<N> has N / 2 bytes") };
        let nibble = |digit: u8| (digit & 0xf).wrapping_add((digit >> 6).wrapping_mul(9));
        let mut bytes = [0; BYTES];
        for (byte, [high, low]) in bytes.iter_mut().zip(self.0.as_chunks().0) {
            *byte = nibble(*high) << 4 | nibble(*low);
        }
        bytes
    }

    /// Compares in a time that does not depend on where the digests differ. Use it when
    /// one of them is a secret, such as a MAC.
    #[must_use]
    pub fn ct_eq(&self, other: &Self) -> bool {
        self.0.as_slice().ct_eq(other.0.as_slice()).into()
    }
}

impl<const N: usize> From<HexDigest<N>> for String {
    fn from(digest: HexDigest<N>) -> Self {
        digest.as_str().to_owned()
    }
}

impl<const N: usize> fmt::Display for HexDigest<N> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.as_str())
    }
}

impl<const N: usize> fmt::Debug for HexDigest<N> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "HexDigest({:?})", self.as_str())
    }
}

impl<const N: usize> Expectation for HexDigest<N> {
    const NAME: &'static str = "HexDigest";
    const KEEPS_STRING: bool = false;

    fn expected(f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{N} hex digits")
    }

    fn example() -> Example {
        Example::Text("0".repeat(N))
    }

    fn advice(text: &str) -> Option<&'static str> {
        hex::has_prefix(text).then_some("remove the prefix, such as sha256: or 0x")
    }
}

crate::__reads_as_str!([const N: usize] HexDigest<N>);
crate::__equals_str!([const N: usize] HexDigest<N>, str::eq_ignore_ascii_case);
crate::__travels_as_str!([const N: usize] HexDigest<N>);
