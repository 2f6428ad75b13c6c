//! Made-up logs of services: quiet ones, and ones in which one thing changes.
//!
//! Even a quiet log has what could be taken for a change: a start-up, traffic that swells, a
//! heartbeat, a job that runs in bursts, visitors who come and go, a counter, and rare errors.

use statistician::insight::{Change, Direction};

pub const START: i64 = 1_748_955_600;
const SECONDS: f64 = 7200.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Cause {
    NewMessage,
    RareNewError,
    GoneMessage,
    MoreOfMessage,
    LessOfMessage,
    NewValue,
    GoneValue,
    MoreOfValue,
    NewRoute,
    OneClient,
    NewKey,
    HigherMedian,
    LowerMedian,
    HigherTail,
    PassingErrors,
}

use Cause::*;

pub const CAUSES: [Cause; 15] = [
    NewMessage,
    RareNewError,
    GoneMessage,
    MoreOfMessage,
    LessOfMessage,
    NewValue,
    GoneValue,
    MoreOfValue,
    NewRoute,
    OneClient,
    NewKey,
    HigherMedian,
    LowerMedian,
    HigherTail,
    PassingErrors,
];

impl Cause {
    pub fn is_shown_by(self, change: &Change) -> bool {
        let (direction, field, words) = match self {
            NewMessage => (Direction::New, "_pattern", "falling back"),
            RareNewError | PassingErrors => (Direction::New, "_pattern", "certificate"),
            GoneMessage => (Direction::Gone, "_pattern", "cache warmed"),
            MoreOfMessage => (Direction::More, "_pattern", "retrying"),
            LessOfMessage => (Direction::Less, "_pattern", "signed in"),
            NewValue => (Direction::New, "version", "1.9.0"),
            GoneValue => (Direction::Gone, "zone", "west"),
            MoreOfValue => (Direction::More, "zone", "north"),
            NewRoute => (Direction::New, "path", "/export/*"),
            OneClient => (Direction::More, "client", "203.0.113.9"),
            NewKey => (Direction::New, "flag", "beta"),
            HigherMedian | HigherTail => (Direction::Higher, "took", ""),
            LowerMedian => (Direction::Lower, "bytes", ""),
        };
        let is_own = change.direction == direction
            || self == OneClient && change.direction == Direction::New;
        is_own && change.field == field && change.value.contains(words)
    }
}

struct Random(u64);

impl Random {
    /// From 0 to 1, by SplitMix64.
    fn next(&mut self) -> f64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mut bits = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        bits = (bits ^ (bits >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        (bits ^ (bits >> 31)) as f64 / u64::MAX as f64
    }

    fn below(&mut self, end: usize) -> usize {
        (self.next() * end as f64) as usize % end
    }

    fn around(&mut self, median: f64) -> f64 {
        median * (self.next() + self.next() + self.next() - 1.5).exp()
    }

    fn pick<'t>(&mut self, choices: &[(&'t str, f64)]) -> &'t str {
        let mut rest = self.next() * choices.iter().map(|it| it.1).sum::<f64>();
        choices.iter().find(|it| (rest -= it.1, rest <= 0.0).1).unwrap_or(&choices[0]).0
    }
}

/// Lines of pairs, and the second at which the cause sets in.
pub fn log(seed: u64, records: usize, cause: Option<Cause>) -> (String, i64) {
    let mut random = Random(seed);
    let (onset, swell, strength) =
        (SECONDS * (0.25 + random.next() / 2.0), 0.7 + 0.6 * random.next(), 1.0 + random.next());
    let mut text: String =
        (0..12).map(|n| format!("ts={START} level=info msg=\"loaded module {n}\"\n")).collect();
    let mut minute = 0;
    for n in 0..records {
        let second = SECONDS * (n as f64 / records as f64).powf(swell);
        let (ts, is) = (START + second as i64, |own: Cause| cause == Some(own) && second >= onset);
        let when = |own: Cause, then: f64, otherwise: f64| if is(own) { then } else { otherwise };
        while minute < second as i64 / 60 {
            minute += 1;
            text += &format!("ts={ts} level=debug msg=heartbeat\n");
            text += &format!("ts={ts} level=info msg=\"compacted segment {n}\"\n")
                .repeat(if minute % 15 == 0 { 8 } else { 0 });
        }
        let rare = 25.0 * strength / (records as f64 * (1.0 - (onset / SECONDS).powf(1.0 / swell)));
        let passing = when(PassingErrors, 0.2, 0.0) * f64::from(second < onset + 600.0);
        let message = random.pick(&[
            ("info msg=\"request done", 0.72),
            ("info msg=\"user signed in", when(LessOfMessage, 0.06 / strength, 0.2)),
            ("info msg=\"cache warmed with", when(GoneMessage, 0.0, 0.03)),
            ("warn msg=\"retrying call", when(MoreOfMessage, 0.07 * strength, 0.02)),
            ("error msg=\"lost connection", 0.002),
            ("error msg=\"bad checksum in block", 0.0005),
            ("info msg=\"falling back to replica", when(NewMessage, 0.03 * strength, 0.0)),
            ("error msg=\"certificate has expired for peer", when(RareNewError, rare, passing)),
        ]);
        let zone = random.pick(&[
            ("east", 4.0),
            ("west", when(GoneValue, 0.0, 1.0)),
            ("north", when(MoreOfValue, 2.5 * strength, 1.0)),
        ]);
        let version =
            random.pick(&[("1.8.2", 1.0), ("1.9.0", when(NewValue, 0.2 * strength, 0.0))]);
        let route = random.pick(&[
            ("users", 5.0),
            ("orders", 3.0),
            ("export", when(NewRoute, 0.3 * strength, 0.0)),
        ]);
        let client = match random.next() < when(OneClient, 0.05 * strength, 0.0) {
            true => "203.0.113.9".into(),
            false => format!("10.0.{}.{}", random.below(20), random.below(250)),
        };
        let tail = if random.next() < when(HigherTail, 0.04 * strength, 0.0) { 15.0 } else { 1.0 };
        let (took, bytes) = (
            random.around(40.0 * tail * when(HigherMedian, 1.0 + strength / 2.0, 1.0)),
            random.around(when(LowerMedian, 2000.0 / (1.0 + strength), 2000.0)),
        );
        let flag =
            if random.next() < when(NewKey, 0.05 * strength, 0.0) { " flag=beta" } else { "" };
        let [number, item, request, visitor] = [
            random.below(900),
            random.below(90_000),
            random.below(1 << 40),
            n / 25 + random.below(3),
        ];
        text += &format!(
            "ts={ts} level={message} {number}\" zone={zone} version={version} path=/{route}/{item} client={client} \
             took={took:.1}ms bytes={bytes:.0} request_id={request:x} visitor=guest-{visitor} served={n}{flag}\n"
        );
    }
    (text, START + onset as i64)
}
