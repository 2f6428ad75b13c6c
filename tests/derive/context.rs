//! Records that depend on more than one line.

use std::io::Write;
use std::net::{IpAddr, SocketAddr};
use std::time::Duration;

use proptest::prelude::*;
use proptest::sample::select;
use serde_json::json;
use statistician::logs::{Entry, Event};
use statistician::{
    Book, InputError, InputOptions, Lines, Logs, OwnedRecord, Reportable, Reporter,
};

use crate::support::useful_cases;

/// The records, and the numbers of the unmatched lines, on which every way of reading agrees.
#[track_caller]
pub fn read<T>(text: &str) -> (Vec<T>, Vec<u64>)
where
    T: Reportable<Record = T> + OwnedRecord + PartialEq + std::fmt::Debug + Send,
{
    let mut reporters = [(); 4].map(|()| Reporter::<T>::new());
    reporters[0].parse(text);
    reporters[1].par_parse(text);
    reporters[2].read(text.as_bytes()).unwrap();
    reporters[3].par_read_lines(Lines::new(text.as_bytes())).unwrap();
    let streamed: Vec<T> = Lines::new(text.as_bytes()).parse::<T>().flatten().collect();
    for reporter in &reporters {
        assert_eq!(T::records(reporter), streamed, "{text}");
        assert_eq!(reporter.unmatched(), reporters[0].unmatched());
        assert_eq!(reporter.counts(), reporters[0].counts());
    }
    assert_eq!(reporters[0].counts().total(), text.lines().count() as u64);
    (streamed, reporters[0].unmatched().iter().map(|line| line.number()).collect())
}

/// Why each line of a stream gave no record.
pub fn reasons<T: Reportable<Record: OwnedRecord>>(text: &str) -> Vec<String> {
    Lines::new(text.as_bytes()).parse::<T>().filter_map(|it| Some(it.err()?.to_string())).collect()
}

#[derive(Reportable, Debug, PartialEq)]
#[heading("VRF <vrf>")]
#[heading("family <family>")]
#[heading("---")]
#[rule("[<network:word> ]via <hop>")]
struct Route {
    vrf: String,
    family: Option<u8>,
    #[reportable(carry)]
    network: String,
    hop: IpAddr,
}

#[derive(Reportable, Debug, PartialEq)]
#[rule("<name:word> is <state>")]
#[detail("MTU <mtu> bytes")]
#[detail("address <addresses>")]
struct Interface {
    name: String,
    state: String,
    mtu: Option<u32>,
    #[reportable(collect)]
    addresses: Vec<IpAddr>,
}

fn ip(last: u8) -> IpAddr {
    [10, 0, 0, last].into()
}

#[test]
fn headings_lead_records_and_end_the_carrying() {
    let text = "a via 10.0.0.1\nVRF red\nfamily 4\nb via 10.0.0.2\n---\n  via 10.0.0.3\nfamily 400\n\nVRF blue\nvia 10.0.0.4\nc via 10.0.0.5";
    let route = |vrf: &str, family, network: &str, hop| Route {
        vrf: vrf.into(),
        family,
        network: network.into(),
        hop: ip(hop),
    };
    let routes = vec![
        route("red", Some(4), "b", 2),
        route("red", Some(4), "b", 3),
        route("blue", None, "c", 5),
    ];
    assert_eq!(read(text), (routes, vec![1, 7, 10]));
    let reasons = reasons::<Route>(text);
    assert!(
        reasons[0].contains("`vrf` is not optional") && reasons[2].contains("`network`"),
        "{reasons:?}"
    );
    assert!(Route::parse("VRF red").unwrap_err().to_string().contains("is a heading"));

    let mut reporter = Reporter::<Route>::new();
    reporter.parse("VRF red");
    reporter.parse("a via 10.0.0.1");
    assert_eq!((Route::records(&reporter).len(), reporter.unmatched().len()), (0, 1));
}

#[test]
fn details_join_a_block_in_any_order() {
    let text = "MTU 1 bytes\neth0 is up\n address 10.0.0.1\n odd\n\n MTU 1500 bytes\n MTU 9000 bytes\n address 10.0.0.2\neth1 is down";
    let interface = |name: &str, state: &str, mtu, addresses| Interface {
        name: name.into(),
        state: state.into(),
        mtu,
        addresses,
    };
    let interfaces = vec![
        interface("eth0", "up", Some(1500), vec![ip(1), ip(2)]),
        interface("eth1", "down", None, vec![]),
    ];
    assert_eq!(Interface::parse("eth1 is down").as_ref(), Ok(&interfaces[1]));
    assert_eq!(read(text), (interfaces, vec![1, 4, 7]));
    let reasons = reasons::<Interface>(text);
    assert!(
        reasons[0].contains("no record of its kind is open")
            && reasons[2].contains("`mtu` already has"),
        "{reasons:?}"
    );

    let mut records = Lines::new(text.as_bytes()).parse::<Interface>();
    assert!(records.by_ref().any(|record| record.is_ok()) && records.line() == 2);
}

#[test]
fn a_block_that_gives_no_record_is_unmatched_whole() {
    fn is_small(host: &Host) -> Result<(), &'static str> {
        if host.ports.len() < 4 { Ok(()) } else { Err("too many ports") }
    }
    #[derive(Reportable, Debug, PartialEq)]
    #[reportable(check = is_small)]
    #[rule("host[ <ports:, ...>]")]
    #[detail("at <peer>:<state>")]
    #[detail("+ <ports>")]
    struct Host {
        peer: SocketAddr,
        state: String,
        #[reportable(collect)]
        ports: std::collections::BTreeSet<u16>,
    }

    let text = "odd\nhost\nodd\n+ 1\nodd\nhost 1, 2\n+ 3\nat 10.0.0.1:80:up\nhost 1, 2\nat 10.0.0.1:80:up\n+ 3, 4";
    let host = Host { peer: (ip(1), 80).into(), state: "up".into(), ports: [1, 2, 3].into() };
    assert_eq!(read(text), (vec![host], vec![1, 2, 3, 4, 5, 9, 10, 11]));
}

#[test]
fn variants_and_types_share_headings_and_may_borrow() {
    #[derive(Debug, PartialEq)]
    struct Place<'a> {
        room: &'a str,
    }
    #[derive(Reportable, Debug, PartialEq)]
    #[phrase(place = "in <room>")]
    #[heading("Day <day:u8> <place:@place>")]
    enum Event<'a> {
        #[rule("<who> came")]
        #[detail("with <guests>")]
        #[detail("late<is_late=true>")]
        Came {
            day: u8,
            place: Place<'a>,
            who: &'a str,
            #[reportable(collect)]
            guests: Vec<&'a str>,
            is_late: bool,
        },
        #[rule("<0> left")]
        Left(&'a str),
        Route(Route),
    }
    #[derive(Reportable, Debug, PartialEq)]
    #[heading("Day <day> <_>")]
    #[rule("rain")]
    struct Rain {
        day: u64,
    }
    #[derive(Reportable)]
    #[rule("noise")]
    struct Noise;

    let mut reporter = Reporter::<(Event, Rain, Noise)>::new();
    reporter.parse("Day 1 in hall\nada came\nwith bo\nlate\nbo left\nrain\nVRF red\na via 10.0.0.1\ncy came\nnoise\nwith dee");
    let came = |who, guests, is_late| Event::Came {
        day: 1,
        place: Place { room: "hall" },
        who,
        guests,
        is_late,
    };
    let route = Route { vrf: "red".into(), family: None, network: "a".into(), hop: ip(1) };
    assert_eq!(
        Event::records(&reporter),
        [
            came("ada", vec!["bo"], true),
            Event::Left("bo"),
            Event::Route(route),
            came("cy", vec![], false)
        ]
    );
    assert_eq!(
        (Rain::records(&reporter), Noise::records(&reporter).len()),
        (&[Rain { day: 1 }][..], 1)
    );
    assert_eq!(Vec::from_iter(reporter.unmatched().iter().map(|line| line.text())), ["with dee"]);
}

#[test]
fn a_block_is_bounded() {
    let text = format!("eth0 is up\n{}", "address 10.0.0.1\n".repeat(100));
    let mut reporter = Reporter::<Interface>::new();
    reporter.read_lines(InputOptions::new().max_line(100).read(text.as_bytes())).unwrap();
    assert_eq!(
        (Interface::records(&reporter)[0].addresses.len(), reporter.unmatched().len()),
        (5, 95)
    );
}

#[test]
fn a_block_is_complete_once_its_pipe_is_quiet() {
    let (reader, mut writer) = std::io::pipe().unwrap();
    writer.write_all(b"eth0 is up\nMTU 1500 bytes\n").unwrap();
    let mut records = Lines::new(reader).live().parse::<Interface>();
    assert_eq!(
        std::thread::spawn(move || records.next().unwrap().unwrap().mtu).join().unwrap(),
        Some(1500)
    );
    drop(writer);
}

#[test]
fn the_fields_of_a_table_are_its_columns() {
    #[derive(Reportable, Debug, PartialEq)]
    #[reportable(table = "aligned")]
    struct Process {
        pid: u32,
        cpu: Option<f32>,
        #[reportable(column_type = "duration")]
        time: Duration,
        #[reportable(column = "COMMAND")]
        program: String,
    }

    let text = "USER   PID %CPU    TIME COMMAND\nroot     1  0.5 0:02.50 /sbin/init splash\n\nada  12345    -  1:00.0 -\nbo     abc  1.0 0:00.00 vim";
    let process = |pid, cpu, millis, program: &str| Process {
        pid,
        cpu,
        time: Duration::from_millis(millis),
        program: program.into(),
    };
    assert_eq!(
        read(text),
        (
            vec![
                process(1, Some(0.5), 2500, "/sbin/init splash"),
                process(12345, None, 60_000, "-")
            ],
            vec![5]
        )
    );
    assert_eq!(
        reasons::<Process>(text),
        [
            "line 5: the row gives no record: `abc` is no value for `pid`: it is not a whole number (u32)"
        ]
    );
    assert!(reasons::<Process>("USER TIME\nroot 1s")[0].contains("`pid` is not optional"));
    assert!(Process::parse("1").unwrap_err().to_string().contains("without its header"));
}

#[test]
fn cells_keep_their_text_and_are_never_shifted() {
    #[derive(Reportable, Debug, PartialEq)]
    #[reportable(table = "csv")]
    struct Note {
        text: Option<String>,
        count: u8,
    }
    #[derive(Reportable, Debug, PartialEq)]
    #[reportable(table = "zeek")]
    struct Connection {
        #[reportable(column = "id.orig_h")]
        from: IpAddr,
        local: bool,
    }

    let note = |text: Option<&str>, count| Note { text: text.map(String::from), count };
    let text = "Count,Other,Text\n1,x,\" a,\nb \"\n 2 ,x,\n3,x\n300,x,c\n,x,d";
    assert_eq!(read(text), (vec![note(Some(" a,\nb "), 1), note(None, 2)], vec![5, 6, 7]));
    let reasons = reasons::<Note>(text);
    assert!(
        reasons[0].contains("does not fit its header") && reasons[1].contains("u8 holds 0 to 255"),
        "{reasons:?}"
    );

    let text = "#separator \\x09\n#fields\tid.orig_h\tlocal\n#types\taddr\tbool\n10.0.0.1\tT\n#fields\tlocal\tid.orig_h\n#types\tbool\taddr\nF\t10.0.0.2";
    let connections =
        vec![Connection { from: ip(1), local: true }, Connection { from: ip(2), local: false }];
    assert_eq!(read(text), (connections, vec![]));
}

#[test]
fn a_type_and_a_book_give_the_same_records() {
    #[derive(Reportable, Debug, PartialEq)]
    #[heading("VRF <vrf:word>")]
    #[heading("family <family:u8>")]
    #[heading("---")]
    enum Record {
        #[rule("[<name:word> ]is up[ at <at:u8>]")]
        #[detail("MTU <mtu:u16>[ <jumbo=true>jumbo]")]
        #[detail("at <at:u8,...>")]
        #[detail("is <name:word>")]
        Port {
            vrf: Option<String>,
            family: Option<u8>,
            #[reportable(carry)]
            name: Option<String>,
            #[reportable(collect)]
            at: Vec<u8>,
            mtu: Option<u16>,
            jumbo: bool,
        },
        #[rule("[<net:word> ]via <hop:u8>")]
        Route {
            vrf: Option<String>,
            family: Option<u8>,
            #[reportable(carry)]
            net: Option<String>,
            hop: u8,
        },
    }
    let book = Book::from_toml(
        "kind = [
            { name = 'Vrf', heading = true, rules = ['VRF <vrf:word>'] },
            { name = 'Family', heading = true, rules = ['family <family:u8>'] },
            { name = 'Ruler', heading = true, rules = ['---'] },
            { name = 'Port', carry = ['name'], collect = ['at'], rules = ['[<name:word> ]is up[ at <at:u8>]'], details = [
                'MTU <mtu:u16>[ <jumbo=true>jumbo]', 'at <at:u8,...>', 'is <name:word>',
            ] },
            { name = 'Route', carry = ['net'], rules = ['[<net:word> ]via <hop:u8>'] },
        ]",
    )
    .unwrap();

    const LINES: &[&str] = &[
        "VRF a",
        "VRF b",
        "family 4",
        "family 600",
        "---",
        "e0 is up",
        "is up",
        "e1 is up at 1",
        "MTU 9",
        "MTU 70000",
        " MTU 1",
        "MTU 9 jumbo",
        "at 3",
        "at 4,5",
        "is e2",
        "n via 1",
        "  via 2",
        "m via 300",
        "odd",
        "",
    ];
    let count = useful_cases(200, prop::collection::vec(select(LINES), 0..30), |lines| {
        let text = lines.join("\n");
        let (mut records, mut unmatched) = (Vec::new(), Vec::new());
        let work = |part: &mut Vec<_>, entry: Entry<'_>| match entry.record() {
            Some((_, values)) => part.push(Ok(json!(values))),
            None => part.extend(entry.is_unmatched().then(|| Err(entry.line().number()))),
        };
        let gather = |event: Event<'_, Vec<_>>| {
            for entry in event.into_part().map(std::mem::take).unwrap_or_default() {
                match entry {
                    Ok(values) => records.push(values),
                    Err(line) => unmatched.push(line),
                }
            }
            Ok::<(), InputError>(())
        };
        Logs::from_reader("log", std::io::Cursor::new(text.clone()))
            .read(&book, work, gather)
            .unwrap();
        let values = |record: &Record| match record {
            Record::Port { vrf, family, name, at, mtu, jumbo } => {
                json!([vrf, family, name, at, mtu, jumbo])
            }
            Record::Route { vrf, family, net, hop } => json!([vrf, family, net, hop]),
        };
        let own = read::<Record>(&text);
        assert_eq!((own.0.iter().map(values).collect(), own.1), (records, unmatched), "{text}");
        own.0.len()
    });
    assert!(count > 500, "{count}");
}
