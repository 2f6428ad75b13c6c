//! The values that the fast path reads on its way to their ends, so that they are read only once.

use std::net::Ipv4Addr;

use statistician_syntax::FieldType;
use statistician_syntax::types::{OnePass, float, ip};
#[cfg(feature = "time")]
use statistician_syntax::{
    types::Layout,
    value::{Stamp, TimeKind, ValueType},
};

use super::captures::{Capture, SLOTS};

#[derive(Debug)]
pub(crate) enum ScannedValue {
    Float(f64),
    Ipv4(Ipv4Addr),
    #[cfg(feature = "time")]
    Stamp(Stamp<'static>),
}

/// A value of the rule that is being tried. Backtracking may yet give its slot another text.
#[derive(Debug)]
pub(crate) struct Scanned {
    pub slot: usize,
    pub capture: Capture,
    pub value: ScannedValue,
}

/// Finds the first end of a value.
#[derive(Clone, Debug)]
pub(super) struct ValueScanner {
    ty: FieldType,
    slot: u8,
    one_pass: Option<Pass>,
    /// If so, it captures the value itself, and only where that is not plainly good.
    only_checks: bool,
}

#[derive(Clone, Debug)]
enum Pass {
    Float,
    Ip,
    #[cfg(feature = "time")]
    Stamp(TimeKind, Box<Layout>),
}

impl ValueScanner {
    pub fn new(ty: &FieldType, slot: u8, is_needed: bool) -> Self {
        let only_checks = !is_needed && Self::can_check(ty);
        Self { ty: ty.clone(), slot, one_pass: Pass::of(ty), only_checks }
    }

    /// Whether it can tell of a value of this type that it is good.
    pub fn can_check(ty: &FieldType) -> bool {
        match ty.one_pass() {
            Some(OnePass::Float | OnePass::Ip) => true,
            // Only the calendar can check a weekday.
            Some(OnePass::Stamp(head, _)) => !head.contains('a'),
            Some(OnePass::Logfmt | OnePass::Integers(_)) | None => false,
        }
    }

    /// As [`FieldType::first_end`]. A value that comes with its end is added to `scanned`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn first_end(
        &self,
        line: &[u8],
        at: usize,
        captures: &mut [Capture; SLOTS],
        scanned: &mut Vec<Scanned>,
    ) -> Option<usize> {
        let end = match (&self.one_pass, self.only_checks) {
            (None, _) => None,
            (Some(Pass::Float), true) => check_float(line, at),
            (Some(Pass::Ip), true) => check_ip(line, at),
            #[cfg(feature = "time")]
            (Some(Pass::Stamp(kind, layout)), true) => check_stamp(*kind, layout, line, at),
            (Some(pass), false) => pass.keep(line, at, self.slot.into(), scanned),
        };
        end.or_else(|| {
            let end = self.ty.first_end(line, at)?;
            if self.only_checks {
                captures[usize::from(self.slot)] = Capture::at(at, end);
            }
            Some(end)
        })
    }
}

impl Pass {
    fn of(ty: &FieldType) -> Option<Self> {
        match (ty.one_pass()?, ty.value_type()) {
            (OnePass::Float, _) => Some(Self::Float),
            (OnePass::Ip, _) => Some(Self::Ip),
            #[cfg(feature = "time")]
            (OnePass::Stamp(head, tail), ValueType::Time(kind)) => {
                Some(Self::Stamp(kind, Layout::new(&head, &tail).into()))
            }
            _ => None,
        }
    }

    #[inline(never)]
    fn keep(
        &self,
        line: &[u8],
        at: usize,
        slot: usize,
        scanned: &mut Vec<Scanned>,
    ) -> Option<usize> {
        let mut keep = |value, end| {
            scanned.push(Scanned { slot, capture: Capture::at(at, end), value });
            end
        };
        match self {
            Self::Float => {
                float::scan(line, at).map(|(it, end)| keep(ScannedValue::Float(it), end))
            }
            Self::Ip => ip::scan_v4(line, at).map(|(it, end)| keep(ScannedValue::Ipv4(it), end)),
            #[cfg(feature = "time")]
            Self::Stamp(kind, layout) => {
                layout.scan(*kind, line, at).map(|(it, end)| keep(ScannedValue::Stamp(it), end))
            }
        }
    }
}

// In these, the optimiser drops the work on the value.

#[inline(never)]
fn check_float(line: &[u8], at: usize) -> Option<usize> {
    float::scan(line, at).map(|(_, end)| end)
}

#[inline(never)]
fn check_ip(line: &[u8], at: usize) -> Option<usize> {
    ip::scan_v4(line, at).map(|(_, end)| end)
}

#[cfg(feature = "time")]
#[inline(never)]
fn check_stamp(kind: TimeKind, layout: &Layout, line: &[u8], at: usize) -> Option<usize> {
    layout.scan(kind, line, at).filter(|(stamp, _)| stamp.certainly_exists()).map(|(_, end)| end)
}
