//! Which lines share a kind.

use super::measures::{draft_without_stock, grouping_accuracy, has_typed_time};
use super::simulator::simulate;
use super::{book_for, rules};
use crate::support::data;

#[test]
fn many_words_in_one_place_are_a_field_and_few_are_events() {
    assert_eq!(
        rules(&["hello ada again", "hello bo again", "hello cy again", "hello di again"]),
        ["hello <hello> again"]
    );
    let crates = "log rand libc syn quote regex serde bytes".split(' ');
    let lines: Vec<_> = crates.map(|name| format!("Compiling {name} v1.2.0")).collect();
    assert_eq!(rules(&Vec::from_iter(lines.iter().map(String::as_str))).len(), 1);
    assert_eq!(
        rules(&["the link is up", "the link is down"]),
        ["the link is down", "the link is up"]
    );
}

#[test]
fn a_phrase_becomes_optional_unless_it_denies() {
    assert_eq!(
        rules(&["job 1 done", "job 2 done with 3 errors"]),
        ["job <job:u32> done[ with <errors:u32> errors]"]
    );
    assert_eq!(rules(&["hit the big troll", "hit the troll"]), ["hit the[ big] troll"]);
    assert_eq!(rules(&["disk is ready", "disk is not ready"]).len(), 2);
}

#[test]
fn specific_rules_come_first() {
    assert_eq!(
        rules(&["got 1", "got a/b/c", "got 2 back at last"]),
        ["got <got:u32> back at last", "got <got>"]
    );
}

#[test]
fn a_value_of_two_forms_splits_no_event() {
    let cases = [
        ["closed, lifetime 00:17", "closed, lifetime <1 sec"],
        ["done, 403 bytes sent", "done, 1190 bytes (1.16 KB) sent"],
        ["the retry limit is 5", "the retry limit is not set"],
        ["login from 192.0.2.7 refused", "login from gateway refused"],
        ["192.0.2.7:80 open directly", "intranet:80 open directly"],
        ["lost www.example.com", "lost 192.0.2.7"],
        ["eth0 is up", "eth1 is up"],
    ];
    for lines in cases {
        assert_eq!(rules(&lines.repeat(3)).len(), 1, "{lines:?}");
    }
}

#[test]
fn quotes_digits_and_variety_merge_no_events() {
    let cases: [&[&str]; 7] = [
        &[r#"job 1 said "disk is full""#, r#"job 2 said "all is well""#],
        &[r#"msg="started" id=1"#, r#"msg="stopped" id=1"#],
        &[r#""GET /a HTTP/1.1" status: 200 len: 1"#, r#""DELETE /a HTTP/1.1" status: 204 len: 0"#],
        &["route for IPv4 added", "route for IPv6 added"],
        &["lost network via eth0", "lost network via wlan0"],
        &["trap: overflow.....0", "trap: watchdog.....0"],
        &["the guest started", "the guest paused", "the guest resumed", "the guest stopped"],
    ];
    for lines in cases {
        assert_eq!(rules(&lines.repeat(3)).len(), lines.len(), "{lines:?}");
    }
}

#[test]
fn sentences_in_quotes_that_do_not_recur_are_a_field() {
    assert_eq!(rules(&[r#"title "Blue Train""#, r#"title "So What""#]), [r#"title "<title>""#]);
}

#[test]
fn simulated_logs_of_other_kinds_of_system_are_grouped_by_event() {
    for name in ["cloud", "cluster", "desktop", "grid", "phone", "proxy", "supercomputer"] {
        let file = std::fs::read_to_string(data(&format!("drafts/simulated/{name}.txt"))).unwrap();
        let (events, lines) = simulate(&file);
        let lines: Vec<&str> = lines.iter().map(String::as_str).collect();
        let book = book_for(&draft_without_stock(&lines), &lines);
        assert!(has_typed_time(&book), "{name}");
        assert_eq!(grouping_accuracy(&book, &lines, &events), 1.0, "{name}");
    }
}

#[test]
fn a_phrase_that_says_more_than_the_rest_is_another_event() {
    assert_eq!(rules(&["link down", "link down for the third time since boot"]).len(), 2);
}

#[test]
fn a_name_with_an_index_may_stand_for_an_address() {
    let lines = ["synchronized to 192.0.2.7, stratum 2", "synchronized to LOCAL(0), stratum 10"];
    assert_eq!(rules(&lines.repeat(3)).len(), 1);
}

#[test]
fn free_text_ends_in_a_broad_kind_and_leaves_the_others_alone() {
    let words = Vec::from_iter("so we could try it again later but nobody knows why".split(' '));
    let mut lines = Vec::new();
    for number in 0..600_usize {
        let mut digits = number * 7919 + 100_003;
        let sentence = (0..4 + number % 4).map(|place| {
            let word = words[(digits + place) % words.len()];
            digits /= 7;
            word
        });
        let speaker = ["ada", "bo", "cy", "di", "eve"][number % 5];
        lines.push(format!("<{speaker}> {}", Vec::from_iter(sentence).join(" ")));
        lines.extend((number % 10 == 0).then(|| format!("* {number} users are online")));
    }
    let found = rules(&Vec::from_iter(lines.iter().map(String::as_str)));
    assert_eq!(found.len(), 2, "{found:#?}");
    assert_eq!(found[0], "* <users:u32> users are online");
    assert!(found[1].ends_with(r"\> <text>"), "{found:#?}");
}

#[test]
fn what_rules_repeat_becomes_a_phrase() {
    let lines = ["opened", "copy failed on", "gave up after"]
        .map(|what| format!("{what} 3: src 192.0.2.7:80 dest 192.0.2.9:22 user=ada"));
    let lines = lines.each_ref().map(String::as_str);
    let draft = draft_without_stock(&lines);
    assert_eq!(draft.to_toml().matches("user=<").count(), 1, "{}", draft.to_toml());
    let book = book_for(&draft, &lines);
    for line in lines {
        assert_eq!(book.parse(line).unwrap()["user"].as_str(), Some("ada"));
    }
}
