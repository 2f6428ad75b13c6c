//! The values that the fast path reads on its way to their ends, so that they are read only once.

use std::net::Ipv4Addr;

use statistician_syntax::FieldType;
use statistician_syntax::types::{Layout, OnePass, float, ip};
use statistician_syntax::value::{Stamp, TimeKind, ValueType};

use super::captures::Capture;

#[derive(Debug)]
pub(crate) enum ScannedValue {
    Float(f64),
    Ipv4(Ipv4Addr),
    #[cfg_attr(not(feature = "time"), expect(dead_code))]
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
    one_pass: Option<Pass>,
}

#[derive(Clone, Debug)]
enum Pass {
    Float,
    Ip,
    Stamp(TimeKind, Layout),
}

impl ValueScanner {
    pub fn new(ty: &FieldType) -> Self {
        let one_pass = match (ty.one_pass(), ty.value_type()) {
            (Some(OnePass::Float), _) => Some(Pass::Float),
            (Some(OnePass::Ip), _) => Some(Pass::Ip),
            (Some(OnePass::Stamp(head, tail)), ValueType::Time(kind)) => {
                Some(Pass::Stamp(kind, Layout::new(&head, &tail)))
            }
            _ => None,
        };
        Self { ty: ty.clone(), one_pass }
    }

    /// As [`FieldType::first_end`]. A value that comes with its end is added to `scanned`.
    #[inline(always)]
    pub fn first_end(
        &self,
        line: &[u8],
        at: usize,
        slot: u8,
        scanned: &mut Vec<Scanned>,
    ) -> Option<usize> {
        let end = match &self.one_pass {
            None => None,
            Some(Pass::Float) => {
                keep(|| float::scan(line, at), ScannedValue::Float, at, slot, scanned)
            }
            Some(Pass::Ip) => keep(|| ip::scan_v4(line, at), ScannedValue::Ipv4, at, slot, scanned),
            Some(Pass::Stamp(kind, layout)) => {
                keep(|| layout.scan(*kind, line, at), ScannedValue::Stamp, at, slot, scanned)
            }
        };
        end.or_else(|| self.ty.first_end(line, at))
    }
}

/// A function for each scanner, so that a small one does not save the registers of a large one.
#[inline(never)]
fn keep<T>(
    scan: impl FnOnce() -> Option<(T, usize)>,
    wrap: impl FnOnce(T) -> ScannedValue,
    at: usize,
    slot: u8,
    scanned: &mut Vec<Scanned>,
) -> Option<usize> {
    let (value, end) = scan()?;
    scanned.push(Scanned { slot: slot.into(), capture: Capture::at(at, end), value: wrap(value) });
    Some(end)
}
