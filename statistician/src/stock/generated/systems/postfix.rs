// Generated from the books in `formats/`. `UPDATE_DOCS=1 cargo test --test library stock::` writes it again.

#[allow(dead_code, missing_debug_implementations, clippy::large_enum_variant, clippy::enum_variant_names)]
pub mod raw {
    pub use crate::stock::generated::systems::syslog::raw as outer;
    use statistician::Reportable;

    #[derive(Reportable)]
    #[reportable(record = "matched")]
    #[phrase(queue = "<queue_id:/[0-9A-Za-z]{6,}/>:")]
    #[phrase(peer = r"<client_name:/[^\s\[]+/>\[<client:/[^\s\]]+/>\][:<port:u16>]")]
    #[phrase(addresses = r"from=\<<from?>\>[ to=\<<to?>\>]")]
    #[phrase(route = "relay=<relay:/[^,]+/>, [conn_use=<_:u32>, ]delay=<duration:duration(s)>, [delays=<delays:/[^,]+/>, ][tls=<_:word> ][dsn=<dsn:/[^,]+/>, ]")]
    pub enum Event {
        #[rule(r"<@queue> to=\<<to?>\>, [orig_to=\<<original_to?>\>, ]<@route>status=<status:word>[ (<reason>)]")]
        Delivery {
            queue_id: String,
            to: Option<String>,
            original_to: Option<String>,
            relay: String,
            duration: std::time::Duration,
            delays: Option<String>,
            dsn: Option<String>,
            status: String,
            reason: Option<String>,
        },

        #[rule(r"<@queue> from=\<<from?>\>, size=<bytes:u64>, nrcpt=<recipients:u32> (queue active)")]
        Queued { queue_id: String, from: Option<String>, bytes: u64, recipients: u32 },

        #[rule("<@queue> client=<@peer>[, sasl_method=<method:/[^,]+/>, sasl_username=<user:/[^,]+/>][, <_>]")]
        #[rule(r"<@queue> uid=<uid:u32> from=\<<from?>\>[ <_>]")]
        Received {
            queue_id: String,
            client_name: Option<String>,
            client: Option<String>,
            port: Option<u16>,
            method: Option<String>,
            user: Option<String>,
            uid: Option<u32>,
            from: Option<String>,
        },

        #[rule(r"<@queue> message-id=[\<]<mail_id?>[\>]")]
        Identified { queue_id: String, mail_id: Option<String> },

        #[rule("<@queue> removed")]
        Removed { queue_id: String },

        #[rule(r"<(NOQUEUE:|<@queue>)> [milter-]reject: <command:word> from <@peer>: <code:u16> [<dsn:/[245]\.[0-9.]+/> ]<reason>[; <@addresses>[ <_>]]")]
        Rejected {
            queue_id: Option<String>,
            command: String,
            client_name: String,
            client: String,
            port: Option<u16>,
            code: u16,
            dsn: Option<String>,
            reason: String,
            from: Option<String>,
            to: Option<String>,
        },

        #[rule("connect from <@peer>")]
        Connect { client_name: String, client: String, port: Option<u16> },

        #[rule("disconnect from <@peer>[ <commands:pairs>]")]
        #[rule("<reason:lost connection|timeout|too many errors> after <command:text> from <@peer>")]
        Disconnect {
            client_name: String,
            client: String,
            port: Option<u16>,
            commands: Option<statistician::Pairs<'static>>,
            reason: Option<String>,
            command: Option<String>,
        },

        #[rule("<level:warning|error|fatal|panic>: [[<_> from ]<@peer>: ]<_>")]
        Problem {
            level: String,
            client_name: Option<String>,
            client: Option<String>,
            port: Option<u16>,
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
    /// A record of the format `postfix`: Postfix's mail log: syslog, with kinds for connections, messages and deliveries.
    ///
    /// ```text
    /// Dec 20 21:07:23 gate postfix/smtp[815]: 4F2A31C07B: to=<bo@example.org>, relay=mx.example.org[203.0.113.9]:25, delay=0.42, delays=0.1/0/0.2/0.12, dsn=2.0.0, status=sent (250 Ok)
    /// ```
    Postfix from raw::outer::Event, kind PostfixKind,
    {
        /// The syslog priority, which holds the facility and the severity.
        Sometimes priority: u8,
        /// When it happened.
        Sometimes time: statistician::jiff::Timestamp,
        /// The name of the host, such as `gate`.
        Sometimes host: String,
        /// The program that wrote it, such as `postfix/smtp`.
        Sometimes program: String,
        /// The id of the process, such as `815`.
        Sometimes pid: String,
        /// The message, with any lines that follow it.
        Sometimes message: String,
        /// The message id of RFC 5424.
        Sometimes message_id: String,
        /// The structured data of RFC 5424, as it is written.
        Sometimes data: String,
        /// The id of the mail in the queue, such as `4F2A31C07B`.
        Sometimes queue_id: String,
        /// The recipient's address, such as `bo@example.org`.
        Sometimes to: String,
        /// The recipient before aliases were applied.
        Sometimes original_to: String,
        /// Where the mail was delivered to, such as `mx.example.org[203.0.113.9]:25`.
        Sometimes relay: String,
        /// How long it took.
        Sometimes duration: std::time::Duration,
        /// The parts of the delay, as they are written, such as `0.1/0/0.2/0.12`.
        Sometimes delays: String,
        /// The delivery status code, such as `2.0.0`.
        Sometimes dsn: String,
        /// The status, such as `sent`.
        Sometimes status: String,
        /// The reason that is given, such as `250 Ok`.
        Sometimes reason: String,
        /// The sender's address, such as `ada@example.com`.
        Sometimes from: String,
        /// The number of bytes that were sent, such as `412`.
        Sometimes bytes: u64,
        /// The number of recipients, such as `1`.
        Sometimes recipients: u32,
        /// The client's host name, such as `mail.example.com`.
        Sometimes client_name: String,
        /// The client's address or name, such as `192.0.2.7`.
        Sometimes client: String,
        /// The client's port.
        Sometimes port: u16,
        /// The method of the request or the login.
        Sometimes method: String,
        /// The name of the user.
        Sometimes user: String,
        /// The id of the user.
        Sometimes uid: u32,
        /// The `Message-ID` header, such as `5f1c@example.com`.
        Sometimes mail_id: String,
        /// The command, such as `RCPT`.
        Sometimes command: String,
        /// The code of the error or the reply, such as `554`.
        Sometimes code: u16,
        /// How often the client sent each command.
        Sometimes commands: statistician::Pairs<'static>,
        /// The level, as the log spells it, such as `warning`.
        Sometimes level: String,
    }
    |record, parts| {
        use raw::Event;
        use super::syslog::raw::Event as Outer;
        let raw::Entry { outer, event } = record.into();
        let kind = gather!(parts: match outer as Outer {
            Message [priority time host program pid message message_id data] PostfixKind::Message;
            Other [priority time host message] PostfixKind::Other;
        });
        event.map_or(kind, |event| gather!(parts: match event as Event {
            Delivery [queue_id to original_to relay duration delays dsn status reason] PostfixKind::Delivery;
            Queued [queue_id from bytes recipients] PostfixKind::Queued;
            Received [queue_id client_name client port method user uid from] PostfixKind::Received;
            Identified [queue_id mail_id] PostfixKind::Identified;
            Removed [queue_id] PostfixKind::Removed;
            Rejected [queue_id command client_name client port code dsn reason from to] PostfixKind::Rejected;
            Connect [client_name client port] PostfixKind::Connect;
            Disconnect [client_name client port commands reason command] PostfixKind::Disconnect;
            Problem [level client_name client port] PostfixKind::Problem;
        }))
    }
}

kinds! {
    /// The kinds of record that [`Postfix`] has.
    PostfixKind {
        /// Such as `` Dec 20 21:07:23 gate postfix/smtp[815]: 4F2A31C07B: to=<bo@example.org>, relay=mx.example.org[203.0.113.9]:25, delay=0.42, delays=0.1/0/0.2/0.12, dsn=2.0.0, status=sent (250 Ok) ``
        Delivery,
        /// Such as `` Dec 20 21:07:22 gate postfix/qmgr[800]: 4F2A31C07B: from=<ada@example.com>, size=412, nrcpt=1 (queue active) ``
        Queued,
        /// Such as `` Dec 20 21:07:22 gate postfix/smtpd[812]: 4F2A31C07B: client=mail.example.com[192.0.2.7] ``
        Received,
        /// Such as `` Dec 20 21:07:22 gate postfix/cleanup[814]: 4F2A31C07B: message-id=<5f1c@example.com> ``
        Identified,
        /// Such as `` Dec 20 21:07:23 gate postfix/qmgr[800]: 4F2A31C07B: removed ``
        Removed,
        /// Such as `` Dec 20 21:07:22 gate postfix/smtpd[812]: NOQUEUE: reject: RCPT from unknown[203.0.113.9]: 554 5.7.1 <bo@example.net>: Relay access denied; from=<x@example.net> to=<bo@example.net> proto=ESMTP helo=<x> ``
        Rejected,
        /// Such as `` Dec 20 21:07:22 gate postfix/smtpd[812]: connect from mail.example.com[192.0.2.7] ``
        Connect,
        /// Such as `` Dec 20 21:07:22 gate postfix/smtpd[812]: disconnect from mail.example.com[192.0.2.7] ehlo=1 mail=1 rcpt=1 data=1 quit=1 commands=5 ``
        Disconnect,
        /// Such as `` Dec 20 21:07:22 gate postfix/smtpd[812]: warning: unknown[203.0.113.9]: SASL LOGIN authentication failed: authentication failure ``
        Problem,
        /// The outer format's `Message`, for a record whose message no other kind takes.
        Message,
        /// The outer format's `Other`, for a record whose message no other kind takes.
        Other,
    }
}

impl Postfix {
    /// Its level, in whatever way the log spells it.
    pub fn level(&self) -> Option<statistician::Level> {
        self.level.as_ref().map_or(self.priority.map(statistician::Level::from_priority), |level| level.parse().ok())
    }
}
