//! An envelope that is worked out from the first lines, and then loosened until all lines fit.

mod cells;
mod columns;
mod contents;
mod layout;

use std::collections::BTreeSet;

use super::rule_text::rewrite;
use crate::rules::RuleSet;
use layout::Layout;

#[derive(Clone, Debug)]
pub(super) struct Header {
    layout: Layout,
    /// Cuts lines as the loosest envelope does. The finished one has to agree with it.
    loosest: RuleSet,
    current: RuleSet,
    allowed: Allowed,
    /// The typed fields that have refused a value.
    untyped: BTreeSet<String>,
    /// Whether some lines have no header at all.
    pub is_optional: bool,
}

/// What lines may lack.
#[derive(Clone, Copy, Debug, Default)]
struct Allowed {
    no_message: bool,
    no_tail: bool,
    /// The head ends its line, and the record goes on.
    no_blank: bool,
}

impl Header {
    pub fn recognise(lines: &[&str]) -> Option<Self> {
        let layout = Layout::of(lines)?;
        let all = Allowed { no_message: true, no_tail: true, no_blank: true };
        let compile = |allowed: Allowed| RuleSet::new([allowed.rule(&layout, false)]).ok();
        let (loosest, current) = (compile(all)?, compile(Allowed::default())?);
        let (allowed, untyped, is_optional) = Default::default();
        Some(Self { layout, loosest, current, allowed, untyped, is_optional })
    }

    pub fn fits(&self, line: &str) -> bool {
        self.cut(line).is_some()
    }

    /// As [`message`](Self::message), but the envelope need not take the line.
    pub fn cut<'l>(&self, line: &'l str) -> Option<&'l str> {
        message(&self.loosest, line)
    }

    /// What the finished envelope will give the kinds of this record, if it has a header.
    pub fn message<'l>(&mut self, record: &'l str) -> Option<&'l str> {
        let wanted = self.cut(record)?;
        if message(&self.current, record) != Some(wanted) {
            let known = self.allowed;
            let wider = [0b001, 0b010, 0b011, 0b110, 0b111].map(|more| Allowed {
                no_message: known.no_message || more & 0b001 != 0,
                no_tail: known.no_tail || more & 0b010 != 0,
                no_blank: known.no_blank || more & 0b100 != 0,
            });
            (self.allowed, self.current) = wider.into_iter().find_map(|allowed| {
                let rules = RuleSet::new([self.rule(allowed, false)]).ok()?;
                (message(&rules, record) == Some(wanted)).then_some((allowed, rules))
            })?;
        }
        while let Err(mismatch) = self.current.parse(record)
            && self.untyped.insert(mismatch.field()?.to_owned())
        {
            self.current = RuleSet::new([self.rule(self.allowed, false)]).ok()?;
        }
        Some(wanted)
    }

    pub fn envelope(&self) -> String {
        self.rule(self.allowed, self.is_optional).replace('\n', r"\n")
    }

    /// The fields that have refused a value get the bare shape of their type.
    fn rule(&self, allowed: Allowed, is_optional: bool) -> String {
        rewrite(&allowed.rule(&self.layout, is_optional), |name, placeholder| {
            let shape = || placeholder.ty.regex().replace('/', r"\/");
            let mark = if placeholder.may_be_missing { "?" } else { "" };
            self.untyped.contains(name).then(|| format!("<{name}{mark}:/{}/>", shape()))
        })
    }
}

impl Allowed {
    fn rule(self, Layout { head, tail }: &Layout, is_optional: bool) -> String {
        let mut rule = match head.strip_suffix(' ') {
            Some(head) if self.no_blank => format!("{head}<( |\n)>"),
            _ => head.clone(),
        };
        rule += &if self.no_tail && !tail.is_empty() { format!("[{tail}]") } else { tail.clone() };
        let message = if self.no_message { "<message?>" } else { "<message>" };
        if is_optional { format!("[{rule}]{message}") } else { rule + message }
    }
}

/// The text of the rule's last field, with nothing converted.
fn message<'l>(rule: &RuleSet, record: &'l str) -> Option<&'l str> {
    let last = rule.compiled()[0].owner.kind.fields.len() - 1;
    rule.find(record, |fit| Ok(fit.text(last).unwrap_or_default()))
}
