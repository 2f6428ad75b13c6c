//! Records that depend on more than one line.

use std::io::Write;
use std::net::{IpAddr, SocketAddr};

use statistician::{InputOptions, Lines, OwnedRecord, Reportable, Reporter};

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
