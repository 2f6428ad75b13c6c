//! `ip`.

use std::net::{IpAddr, Ipv4Addr};

use super::{Form, OnePass, Parsed, SharedType, Type, Written};
use crate::swar;
use crate::value::{Invalid, RawValue, ValueType};

struct Ip;

pub(super) fn parse(written: &Written<'_>) -> Parsed {
    (written.text == "ip").then(|| Ok(SharedType::new(Ip)))
}

impl Type for Ip {
    fn name(&self) -> String {
        "ip".into()
    }

    /// Exactly the addresses that `IpAddr` parses, with longer ones preferred.
    fn regex(&self) -> String {
        const OCTET: &str = "(?:25[0-5]|2[0-4][0-9]|1[0-9][0-9]|[1-9]?[0-9])";
        const GROUP: &str = "[0-9a-fA-F]{1,4}";
        let v4 = format!(r"(?:{OCTET}\.){{3}}{OCTET}");
        let mut forms = vec![format!("(?:{GROUP}:){{6}}(?:{v4}|{GROUP}:{GROUP})")];
        // `::` stands for at least one of the eight groups.
        for before in 0..=7_usize {
            let head = if before == 0 { "::".into() } else { format!("(?:{GROUP}:){{{before}}}:") };
            let room = 7 - before;
            let mixed = room.checked_sub(2).map(|most| format!("(?:{GROUP}:){{0,{most}}}{v4}|"));
            let plain = room.checked_sub(1).map(|most| format!("{GROUP}(?::{GROUP}){{0,{most}}}|"));
            forms.push(format!(
                "{head}(?:{}{})",
                mixed.unwrap_or_default(),
                plain.unwrap_or_default()
            ));
        }
        format!("(?:{v4}|{})", forms.join("|"))
    }

    fn description(&self) -> String {
        "an IP address".into()
    }

    fn value_type(&self) -> ValueType {
        ValueType::Ip
    }

    fn read<'t>(&self, text: &'t str) -> Result<RawValue<'t>, Invalid> {
        let scanned = scan(text.as_bytes(), 0).filter(|(_, end)| *end == text.len());
        scanned
            .map(|(address, _)| RawValue::Ip(address))
            .ok_or(Invalid::because("it is no IP address"))
    }

    fn scan(&self, line: &[u8], at: usize) -> Option<usize> {
        scan(line, at).map(|(_, end)| end)
    }

    fn one_pass(&self) -> Option<OnePass> {
        Some(OnePass::Ip)
    }

    fn form(&self) -> Form {
        Form::Unbroken
    }
}

/// The address at `at` and its end, unless more of it may follow.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn scan(line: &[u8], at: usize) -> Option<(IpAddr, usize)> {
    match scan_v4(line, at) {
        Some((address, end)) => Some((address.into(), end)),
        None => scan_v6(line, at),
    }
}

/// The IPv4 address at `at` and its end, unless a digit follows it.
///
/// The lengths of octets cannot be predicted, so this has no branch on them.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn scan_v4(line: &[u8], at: usize) -> Option<(Ipv4Addr, usize)> {
    /// For each length, the least octet with no leading zero, as its digits.
    const LEAST: [u32; 8] =
        [u32::MAX, 0, 0x01_00, 0x01_00_00, u32::MAX, u32::MAX, u32::MAX, u32::MAX];
    let (mut address, mut at) = (0, at);
    for is_last_half in [false, true] {
        // Two octets and their points fit one word.
        let mut digits = swar::load(line, at) ^ swar::splat(b'0');
        let mut stops = swar::above(digits, swar::splat(9));
        for is_last in [false, is_last_half] {
            let length = swar::first(stops) % 8;
            let own = (digits as u32).wrapping_shl(32_u32.wrapping_sub(8 * length as u32));
            digits >>= 8 * length;
            if own.swap_bytes() < LEAST[length]
                || own.swap_bytes() > 0x02_05_05
                || !is_last && digits as u8 != b'.' ^ b'0'
            {
                return None;
            }
            let octet = (own >> 8).wrapping_mul(0x64_0a_01) >> 16 & 0xff;
            (address, at) = (address << 8 | octet, at + length + 1);
            (digits, stops) = (digits >> 8, stops >> 8 >> (8 * length));
        }
    }
    Some((Ipv4Addr::from_bits(address), at - 1))
}

#[inline(never)]
fn scan_v6(line: &[u8], at: usize) -> Option<(IpAddr, usize)> {
    const LONGEST: usize = 45;
    let is_part = |byte: &&u8| byte.is_ascii_hexdigit() || matches!(byte, b':' | b'.');
    let end = at + line.get(at..)?.iter().take(LONGEST + 1).take_while(is_part).count();
    Some((IpAddr::V6(str::from_utf8(&line[at..end]).ok()?.parse().ok()?), end))
}
