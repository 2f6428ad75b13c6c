// Generated from the books in `formats/`. `UPDATE_DOCS=1 cargo test --test library stock::` writes it again.

#[allow(dead_code, missing_debug_implementations, clippy::large_enum_variant, clippy::enum_variant_names)]
pub mod raw {
    use statistician::Reportable;

    #[derive(Reportable)]
    #[reportable(record = "stamped")]
    #[phrase(zoned = "<(<time:time(%F %T%.f %z)>|<time:time(%F %T,%f %z)>|<time:time(%d/%b/%Y:%T%.f %z)>|<time:time(%a, %d %b %Y %T %z)>)>")]
    #[phrase(year_first = "<(<time:time(iso)>|<time:time(%Y/%m/%d %T%.f)>|<time:time(%Y.%m.%d %T%.f)>|<time:time(%Y%m%d %T%.f)>|<time:time(%Y%m%dT%H%M%S%.f)>)>")]
    #[phrase(dashed = "<(<time:time(%F %T:%3f)>|<time:time(%F_%T%.f)>|<time:time(%F-%T%.f)>|<time:time(%Y%m%d-%T:%f)>|<time:time(%F, %T%.f)>)>")]
    #[phrase(day_first = "<(<time:time(%d-%b-%Y %T%.f)>|<time:time(%d %b %Y %T%.f)>|<time:time(%d/%b/%Y %T%.f)>|<time:time(%d/%b/%Y:%T%.f)>|<time:time(%d.%m.%Y %T%.f)>)>")]
    #[phrase(month_first = "<(<time:time(%b %e, %Y %l:%M:%S %p)>|<time:time(%m/%d/%Y %l:%M:%S %p)>|<time:time(%m/%d/%Y, %l:%M:%S %p)>|<time:time(%b %e %Y %T%.f)>|<time:time(%b %e %T%.f)>|<time:time(%m-%d %T%.f)>)>")]
    #[phrase(spelled = "<(<time:time(%a %b %e %T%.f %Y)>|<time:time(%a %b %e %Y %T%.f)>|<time:time(%b %e, %Y %T%.f)>)>")]
    #[phrase(short = "<(<time:time(%F %k:%M:%S)>|<time:time(%F %R)>|<time:time(%y%m%d %k:%M:%S)>|<time:time(%y%m%d %H%M%S)>|<time:time(%10s%3f)>|<time:time(%10s%.f)>)>")]
    #[phrase(doubtful = r"<stamp:/[0-9]{1,2}[\/-][0-9]{1,2}[\/-]([0-9]{4}|[0-9]{2}),? [0-9]{1,2}:[0-9]{2}:[0-9]{2}([.,][0-9]+)?/>")]
    #[phrase(date = "<(<@zoned>|<@dashed>|<@year_first>|<@day_first>|<@month_first>|<@spelled>)>")]
    #[phrase(stamp = "<(<@date>|<@short>|<@doubtful>|<time_of_day:time(%T,%f)>|<time_of_day:time(%T%.f)>)>")]
    #[phrase(named_zone = "<(<time:time(%F %T%.f %Z)>|<time:time(%d-%b-%Y %T %Z)>|<time:time(%a %b %e %T %Z %Y)>|<time:time(%a, %d %b %Y %T %Z)>)>")]
    #[phrase(gap = r"<_:/\]?[:,;]?([ \t]+([-|:][ \t]+)?|\|[ \t]*)|\]/>")]
    #[phrase(word = "<level:/(?i-u:information|info|inf|debug|dbg|warning|warn|wrn|error|err|trace|trc|verbose|vrb|notice|severe|critical|crit|fatal|ftl|alert|emerg|panic)/>")]
    #[phrase(capitals = "<level:INFO|INF|DEBUG|DBG|WARNING|WARN|WRN|ERROR|ERR|TRACE|TRC|VERBOSE|VRB|NOTICE|SEVERE|CRITICAL|CRIT|FATAL|FTL>")]
    #[phrase(bracketed = r"<_:/[\[(<] */><(<@word>|<level:I|D|W|E|F>)><_:/ *[\])>]:?[ \t]*([-|] +)?/>")]
    #[phrase(level = r"<(<@capitals><(<@gap>|\n)>|<@bracketed>|<@word><_:/:[ \t]+| *\| *|\t| {2,}| - />)>")]
    #[phrase(prefix = r"<prefix:/([^\s\[]*[^\sa-z\[][^\s\[]*|\[[^\]\n]*\]|[\w.-]+\[[0-9]+\]:?)( +([^\s\[]*[^\sA-Za-z\[][^\s\[]*|\[[^\]\n]*\])){0,3}?/>")]
    #[phrase(context = r"<context:/((\[[^\]\n]*\])+?|[^\s\[|]+)([ |]+(\[[^\]\n]*\]|[^\s\[|]*[^\sA-Za-z\[|][^\s\[|]*)){0,4}?/>")]
    #[phrase(late_level = r"<(<@context><(<@gap>|.)><@capitals><@gap>|<@context>[<@gap>]<@bracketed>|\[<context:/[^\]\n]+/>/<@capitals><@gap>)>")]
    pub enum Event {
        #[rule(r"[\[]<time:time(iso)><@gap><@level><message?>")]
        #[rule(r"[\[]<@named_zone><@gap>[<(<@level>|<@late_level>)>]<message?>")]
        #[rule(r"[\[]<@stamp><@gap><@level><message?>")]
        #[rule(r"[\[]<@stamp><@gap><@late_level><message?>")]
        #[rule("<time:time(%m-%d %T%.f)> <context:/[0-9]+ +[0-9]+/> <level:V|D|I|W|E|F> <message?>")]
        #[rule(r"[\[]<@stamp><(<@gap><message?>|[\]][\n<message>])>")]
        #[rule(r"<(<@level>|<@capitals>)>[\[]<@stamp><@gap><message?>")]
        #[rule(r"<@prefix><(<@gap>|,)>[\[]<@date><@gap>[<@level>]<message?>")]
        Message {
            time: Option<statistician::jiff::Timestamp>,
            level: Option<String>,
            message: Option<String>,
            context: Option<String>,
            stamp: Option<String>,
            time_of_day: Option<statistician::jiff::civil::Time>,
            prefix: Option<String>,
        },
    }
}

stock_type! {
    /// A record of the format `generic`: Any log whose records start with a stamp, or have one soon.
    ///
    /// ```text
    /// 2026-12-20T21:07:50.384Z [warn] disk is nearly full
    /// ```
    Generic from raw::Event,
    {
        /// When it happened.
        Sometimes time: statistician::jiff::Timestamp,
        /// The level, as the log spells it, such as `warn`.
        Sometimes level: String,
        /// The message, with any lines that follow it.
        Sometimes message: String,
        /// What stands between the stamp and the message, other than the level, such as `production`.
        Sometimes context: String,
        /// The stamp as text, where it gives no `time`.
        Sometimes stamp: String,
        /// A stamp that has no date.
        Sometimes time_of_day: statistician::jiff::civil::Time,
        /// What the line starts with, such as `shop-7`.
        Sometimes prefix: String,
    }
    |record, parts| {
        use raw::Event;
        gather!(parts: match record as Event {
            Message [time level message context stamp time_of_day prefix] ();
        })
    }
}

impl Generic {
    /// Its level, in whatever way the log spells it.
    pub fn level(&self) -> Option<statistician::Level> {
        self.level.as_ref()?.parse().ok()
    }
}
