// Generated from the books in `formats/`. `UPDATE_DOCS=1 cargo test --test library stock::` writes it again.

#[allow(dead_code, missing_debug_implementations, clippy::large_enum_variant, clippy::enum_variant_names)]
pub mod raw {
    use statistician::Reportable;

    #[derive(Reportable)]
    #[reportable(record = "stamped")]
    #[phrase(stamp = "<time:time(iso)>")]
    #[phrase(level = "<level:INFO|DEBUG|WARNING|ERROR|CRITICAL>")]
    #[phrase(logger = r"<logger:/[\w.-]+/>")]
    #[phrase(dotted = r"<logger:/root|__main__|[a-z_]\w*(\.[a-z_]\w*)+/>")]
    #[phrase(zoned = "<(<time:time(%F %T%.f %z)>|<time:time(%F %T,%f %z)>)>")]
    #[phrase(american = "<(<time:time(%m/%d/%Y %I:%M:%S %p)>|<time:time(%m/%d/%Y %T)>|<time:time(%m-%d %R)>)>")]
    #[phrase(named = "<(<time:time(%d/%b/%Y %T)>|<time:time(%d-%b-%y %T)>|<time:time(%a, %d %b %Y %T)>)>")]
    #[phrase(clock = "<(<time_of_day:time(%T%.f)>|<time_of_day:time(%T,%f)>)>")]
    #[phrase(any_stamp = r"[\[]<(<@stamp>|<@american>|<@named>|<@clock>)>[\]][:]")]
    #[phrase(any_level = r"[\[]<@level>[[ ]\]][:]")]
    #[phrase(gap = r" [<(-|\|)> ]")]
    #[phrase(other = r"<_:/([A-Z]{0,3}[^A-Z\n]){0,60}?[ \t\[|:]/>")]
    pub enum Event {
        #[rule(r"<@stamp> - <logger:/\w[\w.:-]*/> - <@level> - <message?>")]
        #[rule("<@level>:<@logger>:[ ]<message?>")]
        #[rule("[<@stamp><(:| )>]<@level>:[<@logger>:][ ]<message?>")]
        #[rule("<@stamp>:<@logger>:<@level>:[ ]<message?>")]
        #[rule("<level:/[A-Z]{3,}|Level [0-9]+/>:<@logger>:[ ]<message?>")]
        #[rule(r"\[<@stamp>\] <@level> in <logger:/[^\s:]+/>: <message?>")]
        #[rule(r"\[<@stamp>: <@level>/<thread:/[^\s\]]+/>\] <message?>")]
        #[rule(r"\[<@stamp>\] {<source:/[^\s}]+/>} <@level> - <message?>")]
        #[rule(r"\[<time:time(%F %T %z)>\] \[<pid:u32>\] \[<@level>\] <message?>")]
        #[rule("<@zoned> <@level> <message?>")]
        #[rule("<@stamp> <pid:u32> <@level> <logger:word> <message?>")]
        #[rule(r"<@stamp> | <@level> | <logger:/[\w.]+/>:<_:word> - <message?>")]
        #[rule(r"[\[]<@level>[\]] [- ][\[]<@stamp>[\]][:] [- ]<message?>")]
        #[rule(r"<logger:/[\w.]+/><( -|[ ]:)> <@level> [- ]<message?>")]
        #[rule(r"<@level> \[<logger:/[a-z_]\w*(\.[a-z_]\w*)+/>\] <message?>")]
        #[rule(r"<@any_stamp><@gap><@any_level><@gap>[\[]<@dotted>[:<_:u32>]<(\]|:| -| \|)><@gap><message?>")]
        #[rule(r"<@stamp> <(- <@level> -|<@level>|\[<@level>\])><@gap><message?>")]
        #[rule("<@any_stamp><@gap><@any_level><@gap><message?>")]
        #[rule(r"<@any_stamp><@gap>[\[]<logger:/\w[\w.:-]*/>[[ ]\]]<@gap><@any_level><@gap><message?>")]
        #[rule(r"[\[]<(<@zoned>|<@stamp>)>[\]]<@other><@level><([ ]\][:]|:|\|| )>[ ][<(-|\|)> ]<message?>")]
        Message {
            time: Option<statistician::jiff::Timestamp>,
            logger: Option<String>,
            level: String,
            message: Option<String>,
            thread: Option<String>,
            source: Option<String>,
            pid: Option<u32>,
            time_of_day: Option<statistician::jiff::civil::Time>,
        },

        #[rule(r"[\[]<@stamp>[\]] <message>")]
        Other { time: statistician::jiff::Timestamp, message: String },
    }
}

stock_type! {
    /// A record of the format `python`: The usual layouts of Python's `logging`, with tracebacks.
    ///
    /// ```text
    /// 2026-12-20 21:07:50,384 - shop.db - WARNING - disk is 91% full
    /// ```
    Python from raw::Event, kind PythonKind,
    {
        /// When it happened.
        Sometimes time: statistician::jiff::Timestamp,
        /// The level, as the log spells it, such as `WARNING`.
        Sometimes level: String,
        /// The name of the logger, such as `shop.db`.
        Sometimes logger: String,
        /// The message, with any lines that follow it.
        Sometimes message: String,
        /// The thread that wrote it, such as `MainProcess`.
        Sometimes thread: String,
        /// The place in the program that wrote it, such as `taskinstance.py:1225`.
        Sometimes source: String,
        /// The id of the process, such as `812`.
        Sometimes pid: u32,
        /// A stamp that has no date.
        Sometimes time_of_day: statistician::jiff::civil::Time,
    }
    |record, parts| {
        use raw::Event;
        gather!(parts: match record as Event {
            Message [time logger level message thread source pid time_of_day] PythonKind::Message;
            Other [time message] PythonKind::Other;
        })
    }
}

kinds! {
    /// The kinds of record that [`Python`] has.
    PythonKind {
        /// Such as `` 2026-12-20 21:07:50,384 - shop.db - WARNING - disk is 91% full ``
        Message,
        /// Such as `` 2026-12-20 21:07:50,384 - shop.db - NOTICE - the pool has grown ``
        Other,
    }
}

impl Python {
    /// Its level, in whatever way the log spells it.
    pub fn level(&self) -> Option<statistician::Level> {
        self.level.as_ref()?.parse().ok()
    }
}
