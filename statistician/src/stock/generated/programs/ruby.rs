// Generated from the books in `formats/`. `UPDATE_DOCS=1 cargo test --test library stock::` writes it again.

#[allow(dead_code, missing_debug_implementations, clippy::large_enum_variant, clippy::enum_variant_names)]
pub mod raw {
    use statistician::Reportable;

    #[derive(Reportable)]
    #[reportable(record = "stamped")]
    #[phrase(header = r"<_:/(?s)./>, \[<time:time(iso)> #<pid:u32>\] <level:word> -- <program?:/[^:\n]+(::[^:\n]+)*/>:")]
    #[phrase(tags = r"[\[<request_id:/[^\]\n]+/>\] ]")]
    #[phrase(started = r#"Started <method:word> "<path>" for <client:word> at"#)]
    #[phrase(completed = r"Completed <status:u16> <_?:/[^\n]+?/>in <duration:duration>")]
    #[phrase(message = "<(<message:rest><@tags><(<@started> <_>|<@completed><_?>)>|<message?:text>)>")]
    pub enum Event {
        #[rule("<@header> <@message>")]
        Message {
            time: statistician::jiff::Timestamp,
            pid: u32,
            level: String,
            program: Option<String>,
            message: Option<String>,
            request_id: Option<String>,
            method: Option<String>,
            path: Option<String>,
            client: Option<String>,
            status: Option<u16>,
            duration: Option<std::time::Duration>,
        },

        #[rule(r"<message:rest><@tags><@started> <time:time(%F %T %z)>[[\n<_>]\n[\[<_:word>\] ]<@completed>[ <_:/[^\n]+/>]][\n<_>]")]
        Request {
            message: String,
            request_id: Option<String>,
            method: String,
            path: String,
            client: String,
            time: statistician::jiff::Timestamp,
            status: Option<u16>,
            duration: Option<std::time::Duration>,
        },
    }
}

stock_type! {
    /// A record of the format `ruby`: Ruby's `Logger`, and the requests of Rails.
    ///
    /// ```text
    /// W, [2026-12-20T21:07:50.678079 #812]  WARN -- shop: disk is nearly full
    /// ```
    Ruby from raw::Event, kind RubyKind,
    {
        /// When it happened.
        Always time: statistician::jiff::Timestamp,
        /// The id of the process, such as `812`.
        Sometimes pid: u32,
        /// The level, as the log spells it, such as `WARN`.
        Sometimes level: String,
        /// The program that wrote it, such as `shop`.
        Sometimes program: String,
        /// The message, with any lines that follow it.
        Sometimes message: String,
        /// The id of the request, such as `5f1c`.
        Sometimes request_id: String,
        /// The method of the request or the login, such as `GET`.
        Sometimes method: String,
        /// The target of the request, such as `/orders`.
        Sometimes path: String,
        /// The client's address or name, such as `192.0.2.7`.
        Sometimes client: String,
        /// The status, such as `200`.
        Sometimes status: u16,
        /// How long it took.
        Sometimes duration: std::time::Duration,
    }
    |record, parts| {
        use raw::Event;
        gather!(parts: match record as Event {
            Message [time pid level program message request_id method path client status duration] RubyKind::Message;
            Request [message request_id method path client time status duration] RubyKind::Request;
        })
    }
}

kinds! {
    /// The kinds of record that [`Ruby`] has.
    RubyKind {
        /// Such as `` W, [2026-12-20T21:07:50.678079 #812]  WARN -- shop: disk is nearly full ``
        Message,
        /// Such as `` Started GET "/orders" for 192.0.2.7 at 2026-12-20 22:07:50 +0100 ``
        Request,
    }
}

impl Ruby {
    /// Its level, in whatever way the log spells it.
    pub fn level(&self) -> Option<statistician::Level> {
        self.level.as_ref()?.parse().ok()
    }
}
