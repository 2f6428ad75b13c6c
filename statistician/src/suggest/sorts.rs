//! What sort of thing a value looks like.

use std::net::IpAddr;

use super::vocabulary::{has_domain, is_among, is_method};

const FILE_ENDINGS: &str = "c cc cpp h rs go py rb js java scala php sh so dll exe jar log txt xml \
    json yml yaml toml conf cfg ini properties html css png jpg csv gz zip tar db dat tmp pid sock";

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Sort {
    Url,
    Path,
    File,
    Email,
    Ip,
    Host,
    Mac,
    Uuid,
    Hex,
    Version,
    Number,
    Time,
    Method,
    Agent,
    /// Such as `java.io.File` or `File.getName`.
    Class,
    /// Such as `org.example.app`.
    Dotted,
    /// Such as `NOT_FOUND`.
    Constant,
    /// Letters and digits.
    Id,
    Word,
    Other,
}

impl Sort {
    pub fn of(text: &str) -> Self {
        let all = |test: fn(&u8) -> bool, others: &str| {
            text.bytes().all(|byte| test(&byte) || others.as_bytes().contains(&byte))
        };
        let count = |mark: char| text.matches(mark).count();
        let has_digit = text.contains(|it: char| it.is_ascii_digit());
        let (last, is_name) =
            (text.rsplit('.').next().unwrap_or(text), all(u8::is_ascii_alphanumeric, "._-$"));
        match text {
            "" | "-" => Self::Other,
            _ if all(u8::is_ascii_digit, ".,+-") && count('.') <= 1 && !text[1..].contains('-') => {
                Self::Number
            }
            _ if text.starts_with("Mozilla/") || text.starts_with("curl/") => Self::Agent,
            _ if text.contains("://") && !text.contains(' ') => Self::Url,
            _ if text.trim_start_matches('/').parse::<IpAddr>().is_ok() => Self::Ip,
            _ if all(u8::is_ascii_digit, "/.-:") && count('/') > 0 => Self::Other,
            _ if text.starts_with(['/', '~'])
                || text.starts_with("./")
                || count('/') + count('\\') > 1 =>
            {
                Self::Path
            }
            _ if text.contains(' ') => Self::Other,
            _ if count('@') == 1 && has_domain(text) => Self::Email,
            _ if text.len() == 17 && count(':') == 5 => Self::Mac,
            _ if all(u8::is_ascii_digit, ":.") && count(':') > 0 => Self::Time,
            _ if text.len() == 36 && count('-') == 4 && all(u8::is_ascii_hexdigit, "-") => {
                Self::Uuid
            }
            _ if text.starts_with("0x")
                || text.len() >= 6 && has_digit && all(u8::is_ascii_hexdigit, "") =>
            {
                Self::Hex
            }
            _ if is_name && has_domain(text) || text == "localhost" => Self::Host,
            _ if count('.') > 0 && is_among(last, FILE_ENDINGS) => Self::File,
            _ if is_name && is_version(text) => Self::Version,
            _ if is_method(text) => Self::Method,
            _ if is_name && count('.') > 0 && last.contains(char::is_uppercase) => Self::Class,
            _ if is_name && count('.') > 0 && last.starts_with(char::is_alphabetic) => Self::Dotted,
            _ if has_digit => Self::Id,
            _ if text.len() > 1 && all(u8::is_ascii_uppercase, "_") => Self::Constant,
            _ if is_name => Self::Word,
            _ => Self::Other,
        }
    }

    /// Whether it can be the name of a logger or of its source file.
    pub fn is_dotted(self) -> bool {
        matches!(self, Self::Class | Self::Dotted | Self::File)
    }

    /// What a field of this sort is called.
    pub fn name(self) -> Option<&'static str> {
        Some(match self {
            Self::Url => "url",
            Self::Path => "path",
            Self::File => "file",
            Self::Email => "email",
            Self::Ip | Self::Host => "host",
            Self::Mac => "mac",
            Self::Uuid | Self::Id => "id",
            Self::Hex => "code",
            Self::Version => "version",
            Self::Time => "time",
            Self::Method => "method",
            Self::Agent => "agent",
            Self::Class => "class",
            Self::Dotted | Self::Word => "name",
            Self::Constant => "state",
            Self::Number | Self::Other => return None,
        })
    }
}

/// Such as `v1.2` or `2.6.5-1.358`.
fn is_version(text: &str) -> bool {
    let mut parts = text.strip_prefix('v').unwrap_or(text).split(['.', '-']);
    let is_number =
        |part: &str| (1..=4).contains(&part.len()) && part.bytes().all(|it| it.is_ascii_digit());
    text.contains('.') && parts.next().is_some_and(is_number) && parts.next().is_some_and(is_number)
}
