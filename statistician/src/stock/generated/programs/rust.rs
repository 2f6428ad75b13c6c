// Generated from the books in `formats/`. `UPDATE_DOCS=1 cargo test --test library stock::` writes it again.

#[allow(dead_code, missing_debug_implementations, clippy::large_enum_variant, clippy::enum_variant_names)]
pub mod raw {
    use statistician::Reportable;

    #[derive(Reportable)]
    #[reportable(record = "stamped")]
    #[phrase(level = "<level:INFO|DEBUG|WARN|ERROR|TRACE>")]
    #[phrase(target = r"<logger:/[\w:-]+/>")]
    #[phrase(module = r"<logger:/[a-z_]\w*(::\w+)*/>")]
    #[phrase(spans = r"<spans:/[\w.-]+(:[\w.-]+)*\{[^\n]*?\}(:[\w.-]+)*|[\w.-]+(:[\w.-]+)+/>: <logger:/[a-z_][\w:-]*/>")]
    #[phrase(span = r"<spans:/[\w.-]+/>: <logger:/[a-z]\w*(::|_)[\w:]+/>")]
    #[phrase(origin = "<(<@spans>|<@span>|<@module>)>")]
    #[phrase(any_start = r"[<(<time:time>|<time:time(%b %d %T.%3f)>|<_:/[0-9]+\.[0-9]{9}s/>)> ]<@level> [[<thread:word> ]ThreadId(<_:u64>) ]")]
    pub enum Event {
        #[rule(r"\[<time:time> <@level> <logger:/[^\] \n]+/>\] <message?>")]
        #[rule(r"\[<time:time> <@level>[ <@target>][ <source:/\S+:[0-9]+/>[ <_:word>]][ ]\] <message?>")]
        #[rule(r"\[<time:time> <@level> <logger:/[^\]\n]+/>\] <message?>")]
        #[rule(r"\[<@level> <@target>\] <message?>")]
        #[rule("[<time:time> ]<@level> <logger:word> > <message?>")]
        #[rule("<@level> <time:time>: <@target>: <message?>")]
        #[rule(r"<@any_start><@origin>: <(<source:/\S+\.rs(:[0-9]+)?/>|<_:u32>)>: <message?>")]
        #[rule("<time:time> <@level> <(<@spans>|<@span>)>: <message?>")]
        #[rule("<time:time> <@level> <@module>: <message?>")]
        #[rule("<@any_start><@origin>: <message?>")]
        #[rule(r"<time:time> <@level> [<spans:/[\w.:-]+\{[^\n]*?\}(:[\w.-]+)*/>: ]<message?>")]
        Message {
            time: Option<statistician::jiff::Timestamp>,
            level: String,
            logger: Option<String>,
            message: Option<String>,
            source: Option<String>,
            thread: Option<String>,
            spans: Option<String>,
        },
    }
}

stock_type! {
    /// A record of the format `rust`: env_logger, and tracing's full and compact forms.
    ///
    /// ```text
    /// [2026-12-20T21:07:50Z INFO  shop::db] listening on port 8080
    /// ```
    Rust from raw::Event,
    {
        /// When it happened.
        Sometimes time: statistician::jiff::Timestamp,
        /// The level, as the log spells it, such as `INFO`.
        Always level: String,
        /// The name of the logger, such as `shop::db`.
        Sometimes logger: String,
        /// The place in the program that wrote it, such as `src/db.rs:41`.
        Sometimes source: String,
        /// The message, with any lines that follow it.
        Sometimes message: String,
        /// The thread that wrote it, such as `main`.
        Sometimes thread: String,
        /// The spans that it was written in, such as `request{id=7}:query`.
        Sometimes spans: String,
    }
    |record, parts| {
        use raw::Event;
        gather!(parts: match record as Event {
            Message [time level logger message source thread spans] ();
        })
    }
}

impl Rust {
    /// Its level, in whatever way the log spells it.
    pub fn level(&self) -> Option<statistician::Level> {
        self.level.parse().ok()
    }
}
