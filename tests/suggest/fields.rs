//! The types and the names of drafted fields.

use super::rules;

fn assert_rules(cases: &[(&[&str], &str)]) {
    let drafted: Vec<_> = cases.iter().map(|case| rules(case.0).join("\n")).collect();
    let wrong: Vec<_> = drafted.iter().zip(cases).filter(|(rule, case)| *rule != case.1).collect();
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn a_field_is_typed_where_no_text_is_lost() {
    assert_rules(&[
        (&["login user=ada ok=true", "login user=bo ok=false"], "login user=<user> ok=<ok:bool>"),
        (&["drift is -3", "drift is 4"], "drift is <drift:i64>"),
        (&["job due 2024-03-01T10:00:00Z"], "job due <time:time>"),
        (&["job due 25/Feb/2019:16:19:48.143"], "job due <time:time(%d/%b/%Y:%T%.f)>"),
        (&["job due 03/04/2024 10:00:00"], "job due <time>"),
        (&["page size 12 sent", "page size - sent"], "page size <size?:u32> sent"),
        (&["agent code 007", "agent code 120"], "agent code <code>"),
        (&["runs version 3.10", "runs version 3.11"], "runs version <version>"),
        (&["runs version 1.0.0.6"], "runs version <version>"),
    ]);
}

#[test]
fn a_number_with_a_unit_is_a_duration_or_a_size() {
    assert_rules(&[
        (&["query took 1.50ms", "query took 2 s", "query took 3m"], "query took <took:duration>"),
        (&["paused 12 milliseconds"], "paused <duration:duration(ms)> milliseconds"),
        (&["sent 1 byte", "sent 12,000,000 bytes", "sent 1.5 GiB"], "sent <sent:size>"),
        (&["heap 256m"], "heap <heap:u32>m"),
    ]);
}

#[test]
fn values_with_a_separator_are_a_list() {
    assert_rules(&[
        (&["open ports 22", "open ports 22, 80, 443"], "open ports <ports:u32, ...>"),
        (&["peers []", "peers [192.0.2.7,192.0.2.9]"], r"peers \[<peers?:ip,...>\]"),
        (&["fan speed 31 32 33 34"], "fan speed <speeds:u32 ...>"),
        (&["scopes [read, write]"], r"scopes \[<scopes:, ...>\]"),
    ]);
}

#[test]
fn keys_in_any_order_are_pairs() {
    assert_rules(&[
        (&["done a=1 b=2", r#"done b="x y" a=3"#], "done <fields:pairs>"),
        (&["a=1, b=2", "a=1, c=2", "a=1, d=2"], "<fields:pairs(k=v, ...)>"),
        (&["done id=1 user=ada", "done id=2 user=bo"], "done id=<id:u32> user=<user>"),
    ]);
}

#[test]
fn json_is_one_field() {
    assert_rules(&[
        (&[r#"{"user":"a \"b\"","ok":true}"#, r#"{"ms":[4]}"#], "<fields:json>"),
        (&[r#"got reply {"a":1} in 3ms"#], "got reply <reply:json> in <duration:duration>"),
    ]);
}

#[test]
fn a_few_words_that_each_come_often_are_a_choice() {
    let often = |lines: [&'static str; 2]| rules(&lines.repeat(5));
    assert_eq!(often(["link proto=tcp", "link proto=udp"]), ["link proto=<proto:tcp|udp>"]);
    assert_eq!(often(["login user=ada", "login user=bo"]), ["login user=<user>"]);
    assert_eq!(often(["sent as=json", "sent as=text"]).len(), 1);
    assert_eq!(rules(&["link proto=tcp", "link proto=udp"]), ["link proto=<proto>"]);
}

#[test]
fn a_field_is_named_for_what_it_is() {
    assert_rules(&[
        (&["bound to port 22"], "bound to port <port:u32>"),
        (&["db.example.com:80 open"], "<host>:<port:u32> open"),
        (&["lost 3 video frames"], "lost <frames:u32> video frames"),
        (&["pool size is set to 8"], "pool size is set to <size:u32>"),
        (&["copied /a/b to /c/d"], "copied <path> to <target_path>"),
        (&["fetching https://example.com/a?b=1 for ada@example.com"], "fetching <url> for <email>"),
        (&["panic in main.rs:17"], "panic in <file>:<line:u32>"),
        (&["killing task_17_3"], "killing <task>"),
        (&["session opened for user ada"], "session opened for user <user>"),
        (
            &["from 192.0.2.7:22 to 192.0.2.9:443"],
            "from <ip:ip>:<port:u32> to <target_ip:ip>:<target_port:u32>",
        ),
        (&["set self=1 Self=2"], "set self=<set_self:u32> Self=<other_self:u32>"),
    ]);
}

#[test]
fn a_request_in_quotes_is_split() {
    assert_rules(&[(
        &[
            r#""GET /a?b=1 HTTP/1.1" 200 12 "-" "curl/8.1""#,
            r#""PUT / HTTP/2.0" 304 - "http://a/" "A b""#,
        ],
        r#""<method> <path> HTTP/<version>" <status:u32> <bytes?:u32> "<referrer?>" "<agent>""#,
    )]);
}
