//! How severe a record is, whatever its log calls that.

use std::error::Error;
use std::fmt;
use std::str::FromStr;

/// How severe a record is. Levels are ordered, from `Trace` up to `Fatal`.
///
/// ```
/// use statistician::Level;
///
/// assert_eq!("WRN".parse(), Ok(Level::Warn));
/// assert!("SEVERE".parse::<Level>()? > Level::Warn);
/// # Ok::<(), statistician::ParseLevelError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Level {
    /// The finest detail.
    Trace,
    /// Detail for developers.
    Debug,
    /// Normal work.
    Info,
    /// Normal, but worth noting.
    Notice,
    /// Something that may need attention.
    Warn,
    /// Something failed.
    Error,
    /// The program cannot go on. It includes syslog's `crit`, `alert` and `emerg`.
    Fatal,
}

/// The text is not the name of a [`Level`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ParseLevelError;

/// No spelling of a level has more bytes.
const LONGEST_SPELLING: usize = 32;

/// PostgreSQL's levels in its other languages. Only ASCII is in lower case here.
const TRANSLATED: [(Level, &str); 6] = [
    (Level::Debug, "ОТЛАДКА НАЛАГОДЖЕННЯ 디버그 调试"),
    (Level::Info, "logg СООБЩЕНИЕ ИНФОРМАЦИЯ ЗАПИСУВАННЯ ІНФОРМАЦІЯ 로그 정보 日志 信息"),
    (Level::Notice, "hinweis notifica notis ЗАМЕЧАНИЕ ПОВІДОМЛЕННЯ 알림 注意"),
    (Level::Warn, "warnung attention attenzione varning ПРЕДУПРЕЖДЕНИЕ ПОПЕРЕДЖЕННЯ 경고 警告"),
    (Level::Error, "fehler erreur errore fel ОШИБКА ПОМИЛКА 오류 错误"),
    (
        Level::Fatal,
        "fatale fatalt panik panico ВАЖНО ПАНИКА ФАТАЛЬНО ПАНІКА 치명적오류 손상 致命错误",
    ),
];

impl Level {
    /// Every level, from the least severe.
    pub const ALL: [Self; 7] =
        [Self::Trace, Self::Debug, Self::Info, Self::Notice, Self::Warn, Self::Error, Self::Fatal];

    /// Its name in lower case, such as `warn`.
    pub fn name(self) -> &'static str {
        ["trace", "debug", "info", "notice", "warn", "error", "fatal"][self as usize]
    }

    /// The level of a syslog priority. Its facility is ignored, so a bare severity will do.
    pub fn from_priority(priority: u8) -> Self {
        match priority % 8 {
            0..=2 => Self::Fatal,
            3 => Self::Error,
            4 => Self::Warn,
            5 => Self::Notice,
            6 => Self::Info,
            _ => Self::Debug,
        }
    }

    fn from_lower_case(word: &[u8]) -> Option<Self> {
        let is_word = |spelling: &str| spelling.as_bytes() == word;
        Some(match word {
            b"trace" | b"trc" | b"trce" | b"t" | b"finest" | b"finer" | b"silly" | b"verbose"
            | b"vrb" | b"v" => Self::Trace,
            b"debug" | b"dbg" | b"dbug" | b"debu" | b"d" | b"fine" | b"config" | b"." | b"-" => {
                Self::Debug
            }
            b"info" | b"inf" | b"i" | b"information" | b"informational" | b"log" | b"note"
            | b"system" | b"http" | b"success" => Self::Info,
            b"notice" | b"ntc" | b"n" | b"*" => Self::Notice,
            b"warn" | b"warning" | b"wrn" | b"w" | b"#" => Self::Warn,
            b"error" | b"err" | b"eror" | b"erro" | b"e" | b"severe" | b"fail" => Self::Error,
            b"fatal" | b"ftl" | b"fata" | b"f" | b"critical" | b"crit" | b"crt" | b"alert"
            | b"emerg" | b"emergency" | b"panic" | b"dpanic" | b"pani" => Self::Fatal,
            // Apache's `trace1`, PostgreSQL's `debug2` and MongoDB's `D3`.
            [b't', b'r', b'a', b'c', b'e', b'1'..=b'8'] => Self::Trace,
            [b'd', b'e', b'b', b'u', b'g', b'1'..=b'5'] | [b'd', b'1'..=b'5'] => Self::Debug,
            _ => return TRANSLATED.iter().find(|it| it.1.split(' ').any(is_word)).map(|it| it.0),
        })
    }
}

/// Reads the word, the abbreviation or the mark that a log writes, in any case. A number is refused,
/// since its scale depends on the program.
impl FromStr for Level {
    type Err = ParseLevelError;

    fn from_str(text: &str) -> Result<Self, ParseLevelError> {
        let text: &[u8] = text.as_bytes().trim_ascii();
        let mut buffer = [0_u8; LONGEST_SPELLING];
        let word: &mut [u8] = buffer.get_mut(..text.len()).ok_or(ParseLevelError)?;
        word.copy_from_slice(text);
        word.make_ascii_lowercase();
        Self::from_lower_case(word).ok_or(ParseLevelError)
    }
}

/// Its name.
impl fmt::Display for Level {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl fmt::Display for ParseLevelError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("expected a level, such as `info`, `warn` or `error`")
    }
}

impl Error for ParseLevelError {}
