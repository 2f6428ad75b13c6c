// Generated from the books in `formats/`. `UPDATE_DOCS=1 cargo test --test library stock::` writes it again.

#[allow(dead_code, missing_debug_implementations, clippy::large_enum_variant, clippy::enum_variant_names)]
pub mod raw {
    use statistician::Reportable;

    #[derive(Reportable)]
    #[reportable(record = "stamped")]
    #[phrase(stamp = "<time:time(iso)>")]
    #[phrase(clock = "<(<time_of_day:time(%T%.f)>|<time_of_day:time(%T,%f)>)>")]
    #[phrase(level = "<level:INFO|DEBUG|WARN|ERROR|TRACE|FATAL|SEVERE|WARNING|CONFIG|FINE|FINER|FINEST>")]
    #[phrase(padded_level = r"<@level>[\ ]")]
    #[phrase(thread = r"\[<(<thread?:/[^\] \n]+/>|<thread:/[^\] \n]+( [^\] \n]+)+/>)>\]")]
    #[phrase(class = r"<logger:/([a-z]\w*\.)+[A-Z][\w$.]*/>")]
    #[phrase(spring = r"<@stamp> <@level> [\[<_:word>\] ]<pid:u32> ---")]
    #[phrase(tag = r"\[<_:/[^\]\n]+/>\]")]
    #[phrase(spring_thread = r"\[[ ]<thread:/[^\[\]\n]+(\[[^\]\n]*\][^\[\]\n]*)*/>\]")]
    #[phrase(trace_ids = r"\[<_?:/ +|[0-9a-f]+-[0-9a-f]+ */>\]")]
    #[phrase(long_stamp = "<(<time:time(%b %d, %Y %l:%M:%S %p)>|<time:time(%b %d, %Y %l:%M:%S %p)>)>")]
    #[phrase(zoned = "<(<time:time(%F %T%.f %z)>|<time:time(%F %T,%f %z)>)>")]
    #[phrase(dated = r"<([\[]<@stamp>[\]]|<time:time(%F %T,%f %z)>|<time:time(%d %b %Y %T,%f)>|<time:time(%Y/%m/%d %T%.f)>)>")]
    #[phrase(any_stamp = "<(<@dated>|<@clock>)> [<(-|<_:/[0-9]+/>)> ]")]
    #[phrase(any_level = r"[\[]<@level>[[ ]\]]")]
    #[phrase(any_thread = r"\[[ ]<thread?:/[^\n]+?/>[ ]\]")]
    #[phrase(any_logger = r"<(<logger:word> [\[<_?:word>\] ]<(-[-]|:)>|<@class>[:]|-)>")]
    #[phrase(other = r"<_:/([A-Z]{0,3}[^A-Z\n]){0,60}?[ \t\[|]/>")]
    pub enum Event {
        #[rule(r"<@stamp> <@padded_level> <@thread> <logger:/[^\s(]+/> - <message?>")]
        #[rule("<@stamp> <@thread> <@padded_level> <logger:word> - <message?>")]
        #[rule("<@spring> [<@tag> ][<@tag> ]<@spring_thread> <@trace_ids> <logger:word> : <message?>")]
        #[rule("<@spring> <@spring_thread> <logger:word> : <message?>")]
        #[rule("<@spring> <@tag> <@spring_thread> <logger:word> : <message?>")]
        #[rule("<@spring> [<@tag> ][<@tag> ]<@any_thread> <logger:word> : <message?>")]
        #[rule(r"\[<@stamp>\]\[<@level>[ ]\]\[<logger:/[^\s\]]+/>[ ]\][ ]<message?>")]
        #[rule(r"\[<@stamp>\] <@level> <message?>[ (<logger:/\w+(\.[\w$]+)+/>)]")]
        #[rule(r"<@stamp> [\[myid:<_?:word>\] ]- <@level> \[<thread:text>:<logger:/[\w.$]+/>@<_:word>\] - <message?>")]
        #[rule(r"<@level> \[<thread:text>\] <@stamp> <source:word> [(line <_:u32>) ][- ]<message?>")]
        #[rule(r"<@level> \[<@stamp>\] <logger:word>: <message?>")]
        #[rule(r"<(<@stamp>|<time_of_day:time(%T,%f)>)> <@level> \[<logger:/[^\s\]]+/>\] (<thread:text>) <message?>")]
        #[rule(r"<time:time(%d-%b-%Y %T%.f)> <@level> \[<thread:text>\] <logger:word> <message?>")]
        #[rule(r"<@long_stamp> <logger:word>[ <_:word>]\n<@level>: <message?>")]
        #[rule("<time:time(%y/%m/%d %T)> <@level> <logger:word>: <message?>")]
        #[rule("<time_of_day:time(%T%.f)> <@thread> <@padded_level> <logger:word> -[-] <message?>")]
        #[rule(r"[<(<@clock>|<_:u64>)> ]\[<thread?:text>\] <@level> <logger:word> [<_:word> ]-[-] <message?>")]
        #[rule(r"<@any_level> <(<@stamp>|<time_of_day:time(%T,%f)>)> [\[<thread?:text>\] ][<logger:word> - ]<message?>")]
        #[rule(r"<@level> \[<thread?:text>\] <logger:word> - <message?>")]
        #[rule("<@any_stamp><@any_thread> <@any_level> [<@any_logger> ]<message?>")]
        #[rule("<@any_stamp><@any_level> [<@any_thread> ][<@any_logger> ]<message?>")]
        #[rule(r"[\[]<(<@zoned>|<@stamp>)>[\]]<@other><@level><([ ]\][:]|:|\|| )>[ ][<(-|\|)> ]<message?>")]
        Message {
            time: Option<statistician::jiff::Timestamp>,
            level: String,
            thread: Option<String>,
            logger: Option<String>,
            message: Option<String>,
            pid: Option<u32>,
            source: Option<String>,
            time_of_day: Option<statistician::jiff::civil::Time>,
        },

        #[rule(r"[\[]<@stamp>[\]] <message>")]
        Other { time: statistician::jiff::Timestamp, message: String },
    }
}

stock_type! {
    /// A record of the format `java`: The usual layouts of log4j, logback and java.util.logging, with stack traces.
    ///
    /// ```text
    /// 2026-12-20 21:08:02,086 WARN  [main] com.example.shop.Orders - the pool is nearly empty
    /// ```
    Java from raw::Event, kind JavaKind,
    {
        /// When it happened.
        Sometimes time: statistician::jiff::Timestamp,
        /// The level, as the log spells it, such as `WARN`.
        Sometimes level: String,
        /// The id of the process, such as `812`.
        Sometimes pid: u32,
        /// The thread that wrote it, such as `main`.
        Sometimes thread: String,
        /// The name of the logger, such as `com.example.shop.Orders`.
        Sometimes logger: String,
        /// The message, with any lines that follow it.
        Sometimes message: String,
        /// The place in the program that wrote it, such as `Daemon.java:41`.
        Sometimes source: String,
        /// A stamp that has no date.
        Sometimes time_of_day: statistician::jiff::civil::Time,
    }
    |record, parts| {
        use raw::Event;
        gather!(parts: match record as Event {
            Message [time level thread logger message pid source time_of_day] JavaKind::Message;
            Other [time message] JavaKind::Other;
        })
    }
}

kinds! {
    /// The kinds of record that [`Java`] has.
    JavaKind {
        /// Such as `` 2026-12-20 21:08:02,086 WARN  [main] com.example.shop.Orders - the pool is nearly empty ``
        Message,
        /// Such as `` 2026-12-20 21:08:02,086 [main] AUDIT com.example.shop.Orders - order 17 was changed ``
        Other,
    }
}

impl Java {
    /// Its level, in whatever way the log spells it.
    pub fn level(&self) -> Option<statistician::Level> {
        self.level.as_ref()?.parse().ok()
    }
}
