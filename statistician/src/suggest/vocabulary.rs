//! The English and the jargon that logs have in common. Each list is words between spaces.

const PREPOSITIONS: &str = "as at by for from in into of on to via with";
const OTHER_EMPTY_WORDS: &str =
    "a an and any are be has is it its not or that the this was were you";
/// Those that end in neither `ed` nor `ing`, and the words for a state.
const VERBS: &str = "accept add ask begin bind bound cannot close connect create delete done down \
    drop find finish found get got kill load lost off ok open put ran read receive remove replicate resume run \
    save send sent set start stop success failure take took try unable up use wait write wrote";
const NOUNS_LIKE_VERBS: &str = "speed string thing ping ring seed feed setting encoding warning";
/// They say whether something went well.
const OUTCOMES: &str = "ok success successful succeeded done finished completed passed accepted allowed \
    granted healthy up online error errors fail failed failure timeout refused denied rejected aborted \
    cancelled canceled dropped lost invalid unavailable unreachable unhealthy degraded down offline \
    expired missing fatal panic crashed killed";
const LEVELS: &str = "trace debug dbg verbose fine finer finest config info inf information log \
    note notice system warn wrn warning err error severe failure crit critical alert emerg fatal panic";
const METHODS: &str = "GET HEAD POST PUT PATCH DELETE OPTIONS CONNECT TRACE PROPFIND";
/// Their digits are part of the word.
const TERMS: &str = "ipv4 ipv6 tcp4 tcp6 udp4 udp6 inet6 ssh2 http2 socks4 socks5 oauth2 md5 sha1 \
    sha256 sha512 crc32 base64 utf8 x509 x86 x64 x86_64 amd64 arm64 win32 ext2 ext3 ext4 l1 l2 l3 s3 ec2";
/// In `for user ada`, the word after one of these is a name.
const NAMED_THINGS: &str = "account bucket client container database device group host interface \
    node pod queue service table topic user";
/// The keys whose value is the wording of a structured line.
const MESSAGE_KEYS: &str = "msg message event";
const DOMAINS: &str = "com org net edu gov io dev local lan internal cn de fr uk jp ru hk br";

/// Whether a list has the word, in any case.
pub(super) fn is_among(word: &str, list: &str) -> bool {
    list.as_bytes().split(|byte| *byte == b' ').any(|it| it.eq_ignore_ascii_case(word.as_bytes()))
}

pub(super) fn is_preposition(word: &str) -> bool {
    is_among(word, PREPOSITIONS)
}

/// Whether it says nothing about the value after it.
pub(super) fn is_empty_word(word: &str) -> bool {
    is_preposition(word) || is_among(word, OTHER_EMPTY_WORDS)
}

/// Whether it tells what happened, rather than to what.
pub(super) fn is_verb(word: &str) -> bool {
    let has_ending = |ending: &str| {
        word.len() > ending.len() + 2
            && word.bytes().skip(1).all(|byte| byte.is_ascii_lowercase())
            && word.ends_with(ending)
    };
    (has_ending("ed") || has_ending("ing")) && !is_among(word, NOUNS_LIKE_VERBS)
        || is_among(word, VERBS)
}

pub(super) fn is_outcome(word: &str) -> bool {
    is_among(word, OUTCOMES)
}

pub(super) fn is_level(word: &str) -> bool {
    is_among(word, LEVELS) || matches!(word, "V" | "D" | "I" | "W" | "E" | "F")
}

pub(super) fn is_method(word: &str) -> bool {
    METHODS.split(' ').any(|method| method == word)
}

pub(super) fn is_term(word: &str) -> bool {
    is_among(word, TERMS)
}

pub(super) fn is_named_thing(word: &str) -> bool {
    is_among(word, NAMED_THINGS)
}

pub(super) fn is_message_key(word: &str) -> bool {
    is_among(word, MESSAGE_KEYS)
}

/// Whether it ends as the name of a host does.
pub(super) fn has_domain(word: &str) -> bool {
    word.rsplit_once('.').is_some_and(|(_, last)| DOMAINS.split(' ').any(|domain| domain == last))
}
