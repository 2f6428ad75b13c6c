// Generated from the books in `formats/`. `UPDATE_DOCS=1 cargo test --test library stock::` writes it again.

#[allow(dead_code, missing_debug_implementations, clippy::large_enum_variant, clippy::enum_variant_names)]
pub mod raw {
    pub use crate::stock::generated::systems::syslog::raw as outer;
    use statistician::Reportable;

    #[derive(Reportable)]
    #[reportable(record = "matched")]
    #[phrase(uptime = r"\[[ ]<_:f64>\] ")]
    #[phrase(interfaces = "IN=<in?:word> OUT=<out?:word> [PHYSIN=<_:word> ][PHYSOUT=<_:word> ][MAC=<mac?:word> ]")]
    #[phrase(addresses = "SRC=<client:word> DST=<destination:word> LEN=<bytes:u32>")]
    #[phrase(ports = "SPT=<port:u16> DPT=<destination_port:u16>")]
    pub enum Event {
        #[rule("[<@uptime>]<prefix?>[ ]<@interfaces><@addresses> <_> PROTO=<protocol:word>[ <@ports>][ <extra>]")]
        Packet {
            prefix: Option<String>,
            r#in: Option<String>,
            out: Option<String>,
            mac: Option<String>,
            client: String,
            destination: String,
            bytes: u32,
            protocol: String,
            port: Option<u16>,
            destination_port: Option<u16>,
            extra: Option<String>,
        },
    }

    pub struct Entry {
        pub outer: outer::Event,
        pub event: Option<Event>,
    }

    impl Entry {
        pub fn parse(text: &str) -> Result<Self, statistician::Mismatch> {
            outer::Event::parse(text).map(Self::from)
        }
    }

    impl From<outer::Event> for Entry {
        fn from(outer: outer::Event) -> Self {
            let event = message(&outer).and_then(|text| Event::parse(text).ok());
            Self { outer, event }
        }
    }

    fn message(record: &outer::Event) -> Option<&str> {
        match record {
            outer::Event::Message { message: value, .. } => Some(value.as_ref()?.as_str()),
            outer::Event::Other { message: value, .. } => Some(value.as_ref()?.as_str()),
        }
    }
}

stock_type! {
    /// A record of the format `firewall`: The kernel's netfilter lines in syslog, from iptables, nftables and UFW.
    ///
    /// ```text
    /// Dec 20 21:07:22 gate kernel: [  203.842973] [UFW BLOCK] IN=eth0 OUT= MAC=02:00:00:00:00:01 SRC=203.0.113.9 DST=10.0.0.5 LEN=40 TOS=0x00 PREC=0x00 TTL=245 ID=37308 PROTO=TCP SPT=41230 DPT=23 WINDOW=1024 RES=0x00 SYN URGP=0
    /// ```
    Firewall from raw::outer::Event, kind FirewallKind,
    {
        /// The syslog priority, which holds the facility and the severity.
        Sometimes priority: u8,
        /// When it happened.
        Sometimes time: statistician::jiff::Timestamp,
        /// The name of the host, such as `gate`.
        Sometimes host: String,
        /// The program that wrote it, such as `kernel`.
        Sometimes program: String,
        /// The id of the process.
        Sometimes pid: String,
        /// The message, with any lines that follow it.
        Sometimes message: String,
        /// The message id of RFC 5424.
        Sometimes message_id: String,
        /// The structured data of RFC 5424, as it is written.
        Sometimes data: String,
        /// What the line starts with, such as `[UFW BLOCK]`.
        Sometimes prefix: String,
        /// The interface that the packet came in by, such as `eth0`.
        Sometimes r#in: String,
        /// The interface that the packet went out by.
        Sometimes out: String,
        /// The hardware addresses and the type of the frame, such as `02:00:00:00:00:01`.
        Sometimes mac: String,
        /// The client's address or name, such as `203.0.113.9`.
        Sometimes client: String,
        /// The address that the traffic went to, such as `10.0.0.5`.
        Sometimes destination: String,
        /// The number of bytes that were sent, such as `40`.
        Sometimes bytes: u32,
        /// The protocol, such as `TCP`.
        Sometimes protocol: String,
        /// The client's port, such as `41230`.
        Sometimes port: u16,
        /// The port that the traffic went to, such as `23`.
        Sometimes destination_port: u16,
        /// What a longer format adds at the end of the line, such as `WINDOW=1024 RES=0x00 SYN URGP=0`.
        Sometimes extra: String,
    }
    |record, parts| {
        use raw::Event;
        use super::syslog::raw::Event as Outer;
        let raw::Entry { outer, event } = record.into();
        let kind = gather!(parts: match outer as Outer {
            Message [priority time host program pid message message_id data] FirewallKind::Message;
            Other [priority time host message] FirewallKind::Other;
        });
        event.map_or(kind, |event| gather!(parts: match event as Event {
            Packet [prefix r#in out mac client destination bytes protocol port destination_port extra] FirewallKind::Packet;
        }))
    }
}

kinds! {
    /// The kinds of record that [`Firewall`] has.
    FirewallKind {
        /// Such as `` Dec 20 21:07:22 gate kernel: [  203.842973] [UFW BLOCK] IN=eth0 OUT= MAC=02:00:00:00:00:01 SRC=203.0.113.9 DST=10.0.0.5 LEN=40 TOS=0x00 PREC=0x00 TTL=245 ID=37308 PROTO=TCP SPT=41230 DPT=23 WINDOW=1024 RES=0x00 SYN URGP=0 ``
        Packet,
        /// The outer format's `Message`, for a record whose message no other kind takes.
        Message,
        /// The outer format's `Other`, for a record whose message no other kind takes.
        Other,
    }
}

impl Firewall {
    /// Its level, in whatever way the log spells it.
    pub fn level(&self) -> Option<statistician::Level> {
        self.priority.map(statistician::Level::from_priority)
    }
}
