//! Finds delimiters and compares literals, sixteen bytes at a time.

pub(super) mod delimiter;
pub(super) mod haystack;
pub(super) mod literal;
pub(super) mod simd;
pub(super) mod unpadded;
