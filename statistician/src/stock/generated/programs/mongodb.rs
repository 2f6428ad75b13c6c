// Generated from the books in `formats/`. `UPDATE_DOCS=1 cargo test --test library stock::` writes it again.

#[allow(dead_code, missing_debug_implementations, clippy::large_enum_variant, clippy::enum_variant_names)]
pub mod raw {
    use statistician::Reportable;

    #[derive(Reportable)]
    #[reportable(record = "stamped")]
    #[phrase(header = r"<time:time(iso)> <level:I|W|E|F|D1|D2|D3|D4|D5|D> <component?:/[A-Z_]+/> \[<thread:/[^\]\n]+/>\]")]
    #[phrase(peer = "<client:/[0-9.]+|[^ ]+/>:<port:u16>")]
    #[phrase(connection = "<(connection accepted from|end connection|received client metadata from)> <@peer> <_>")]
    #[phrase(message = "<(<message:rest><(<@connection>|<_> <duration:duration(ms)>ms)>|<message?:text>)>")]
    pub enum Event {
        #[rule("<@header> <@message>")]
        Message {
            time: statistician::jiff::Timestamp,
            level: String,
            component: Option<String>,
            thread: String,
            message: Option<String>,
            client: Option<String>,
            port: Option<u16>,
            duration: Option<std::time::Duration>,
        },

        #[rule("<fields:json>")]
        Other { fields: statistician::serde_json::Value },
    }
}

stock_type! {
    /// A record of the format `mongodb`: MongoDB's server log, as text until 4.2 and as JSON since.
    ///
    /// ```text
    /// 2026-12-20T21:07:18.257+0000 I  NETWORK  [listener] connection accepted from 192.0.2.7:50202 #12 (3 connections now open)
    /// ```
    Mongodb from raw::Event, kind MongodbKind,
    {
        /// When it happened.
        Sometimes time: statistician::jiff::Timestamp,
        /// The level, as the log spells it, such as `I`.
        Sometimes level: String,
        /// The part of the server that wrote it, such as `NETWORK`.
        Sometimes component: String,
        /// The thread that wrote it, such as `listener`.
        Sometimes thread: String,
        /// The message, with any lines that follow it.
        Sometimes message: String,
        /// The client's address or name, such as `192.0.2.7`.
        Sometimes client: String,
        /// The client's port, such as `50202`.
        Sometimes port: u16,
        /// How long it took.
        Sometimes duration: std::time::Duration,
        /// Further pairs of a key and a value.
        Sometimes fields: statistician::serde_json::Value,
    }
    |record, parts| {
        use raw::Event;
        gather!(parts: match record as Event {
            Message [time level component thread message client port duration] MongodbKind::Message;
            Other [fields] MongodbKind::Other;
        })
    }
}

kinds! {
    /// The kinds of record that [`Mongodb`] has.
    MongodbKind {
        /// Such as `` 2026-12-20T21:07:18.257+0000 I  NETWORK  [listener] connection accepted from 192.0.2.7:50202 #12 (3 connections now open) ``
        Message,
        /// Such as `` {"t":{"$date":"2026-12-20T21:07:18.257+00:00"},"s":"I","c":"NETWORK","id":22943,"ctx":"listener","msg":"Connection accepted"} ``
        Other,
    }
}

impl Mongodb {
    /// Its level, in whatever way the log spells it.
    pub fn level(&self) -> Option<statistician::Level> {
        self.level.as_ref()?.parse().ok()
    }
}
