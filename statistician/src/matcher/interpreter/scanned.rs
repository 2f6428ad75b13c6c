//! The values that the fast path reads on its way to their ends, so that they are read only once.

use statistician_syntax::SharedType;
use statistician_syntax::types::{OnePass, float, ip};
#[cfg(feature = "time")]
use statistician_syntax::{
    types::Layout,
    value::{TimeKind, ValueType},
};

use crate::matcher::captures::{Capture, SLOTS, Scanned, ScannedValue};

/// Finds the first end of a value.
#[derive(Clone, Debug)]
pub(crate) struct ValueScanner {
    ty: SharedType,
    slot: u8,
    one_pass: Option<Pass>,
    /// If so, it captures the value itself, and only where that is not plainly good.
    only_checks: bool,
}

#[derive(Clone, Debug)]
enum Pass {
    Float,
    Ip,
    /// Only for pairs that nobody reads.
    Logfmt,
    #[cfg(feature = "time")]
    Stamp(TimeKind, Box<Layout>),
}

/// What finds a bad value of a field that nobody reads.
#[derive(PartialEq)]
pub(crate) enum Check {
    /// Every text of its shape is a value.
    Needless,
    ByScanner,
    ByConverter,
}

impl Check {
    pub fn of(ty: &SharedType) -> Self {
        match ty.one_pass() {
            _ if ty.is_infallible() => Self::Needless,
            Some(OnePass::Ip) => Self::Needless,
            // Only the calendar can check a weekday.
            Some(OnePass::Stamp(head, _)) if head.contains('a') => Self::ByConverter,
            Some(OnePass::Float | OnePass::Stamp(..) | OnePass::Logfmt) => Self::ByScanner,
            Some(OnePass::Integers(_)) | None => Self::ByConverter,
        }
    }
}

impl ValueScanner {
    pub fn new(ty: &SharedType, slot: u8, is_needed: bool) -> Self {
        let one_pass = Pass::of(ty);
        let only_checks = !is_needed && one_pass.is_some() && Check::of(ty) != Check::ByConverter;
        Self { ty: ty.clone(), slot, one_pass, only_checks }
    }

    /// As [`SharedType::first_end`]. A value that comes with its end is added to `scanned`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn first_end(
        &self,
        line: &[u8],
        at: usize,
        captures: &mut [Capture; SLOTS],
        scanned: &mut Vec<Scanned>,
    ) -> Option<usize> {
        let end = match (&self.one_pass, self.only_checks) {
            (None, _) | (Some(Pass::Logfmt), false) => None,
            (Some(Pass::Logfmt), true) => self.ty.scan(line, at),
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
    fn of(ty: &SharedType) -> Option<Self> {
        match (ty.one_pass()?, ty.value_type()) {
            (OnePass::Float, _) => Some(Self::Float),
            (OnePass::Ip, _) => Some(Self::Ip),
            (OnePass::Logfmt, _) => Some(Self::Logfmt),
            #[cfg(feature = "time")]
            (OnePass::Stamp(head, tail), ValueType::Time(kind)) => {
                Some(Self::Stamp(kind, Layout::new(&head, &tail).into()))
            }
            (OnePass::Stamp(..) | OnePass::Integers(_), _) => None,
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
            Self::Logfmt => None,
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
