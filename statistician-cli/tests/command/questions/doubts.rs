//! Questions whose answers would mislead without a word.

use crate::support::Desk;

const RULE: &str = "<at:time> <status:u16>[ <took:duration>]";
const LOG: &str = "2024-03-01T23:20:00Z 200\n2024-03-02T00:40:00Z 502\n";

fn desk() -> Desk {
    Desk::with(&[("r", RULE), ("log", LOG)])
}

#[test]
fn a_figure_of_a_field_that_never_has_a_value_gets_a_warning() {
    for (option, words) in [
        ("--show 'p95(took), max(took)'", "warning: no record has a value for `took`\n"),
        ("--fail-if 'p95(took)>1s'", "warning: no record has a value for `took`\n"),
        ("--show 'rate(took>1s)'", "`took` never has a value\n"),
    ] {
        let err = desk().run(&format!("statistician stats r log {option}")).err;
        assert!(err.ends_with(words) && err.lines().count() == 1, "{option}: {err}");
    }
    assert_eq!(desk().run("statistician stats r log --show 'max(status), rate(took=)'").err, "");
}

#[test]
fn a_rate_is_never_above_one() {
    desk()
        .refuses("statistician stats r log --fail-if 'rate(status>=500)>2'", "did you mean `2%`?");
    assert_eq!(
        desk().run("statistician stats r log --fail-if 'rate(status>=500)*100>2'").status,
        1
    );
}

#[test]
fn a_time_of_day_long_before_the_first_record_gets_a_warning() {
    let err = |time: &str| desk().run(&format!("statistician r log --since {time}")).err;
    assert!(err("00:30").contains("it means 2024-03-01T00:30:00Z"), "{}", err("00:30"));
    assert_eq!(err("23:00"), "");
}

#[test]
fn minutes_and_seconds_are_ordered_by_their_numbers() {
    let desk = Desk::with(&[("ps", "pid,time\n1,9:30\n2,125:06\n3,10:02\n4,0:01\n")]);
    let out =
        desk.out("statistician @csv ps --where 'time>5:00' --sort time --show pid --format csv");
    assert_eq!(out, "pid\n2\n3\n1\n");
}

#[test]
fn local_stamps_beside_others_are_in_the_zone_of_the_system_or_doubted() {
    let desk = Desk::with(&[
        ("local", "2024-03-01 10:00:00,000 - shop - ERROR - failed\n"),
        ("json", "{\"ts\":\"2024-03-01T09:30:00Z\",\"msg\":\"later\"}\n"),
    ]);
    let run = |arguments: &str| desk.run(&format!("TZ=Europe/Berlin statistician {arguments}"));
    assert!(run("patterns local --format json").out.contains("\"first\":\"2024-03-01T09:00:00Z\""));
    assert!(run("local json --merge").err.contains("if they are in Europe/Berlin"));
    assert!(!run("local json --merge --zone Europe/Berlin").err.contains("note"));
    assert!(run("report local").out.contains("--zone Europe/Berlin"));
}

#[test]
fn aligned_columns_get_a_hint() {
    let desk = Desk::with(&[("ps", "USER   PID COMMAND\nroot     1 init\n")]);
    desk.refuses("statistician stats @auto ps", "`@table` reads aligned columns");
}
