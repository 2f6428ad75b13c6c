// Generated from the books in `formats/`. `UPDATE_DOCS=1 cargo test --test library stock::` writes it again.

#[allow(dead_code, missing_debug_implementations, clippy::large_enum_variant, clippy::enum_variant_names)]
pub mod raw {
    use statistician::Reportable;

    #[derive(Reportable)]
    #[phrase(process = "<pid:u32>:<role:M|S|C|X>")]
    #[phrase(level = "<level:*|#|-|.>")]
    #[phrase(any_stamp = "<(<time:time(%d %b %Y %T%.f)>|<time:time(%d %b %T%.f)>)>")]
    pub enum Event {
        #[rule("<@process> <time:time(%d %b %Y %T%.f)> <@level> <message?>")]
        #[rule("<@process> <time:time(%d %b %T%.f)> <@level> <message?>")]
        #[rule(r"[[\[]<pid:u32>[:<role:M|S|C|X>][\]] ]<@any_stamp> <@level> <message?>")]
        #[rule("<@process> <(<time:time(iso)>|<time:time(%s%3f)>)> <@level> <message?>")]
        #[rule(r"<(<pid:u32>:signal-handler|\[<pid:u32> \| signal handler\])> (<time:time(%s)>) <message?>")]
        Message {
            pid: Option<u32>,
            role: Option<String>,
            time: statistician::jiff::Timestamp,
            level: Option<String>,
            message: Option<String>,
        },

        #[rule(r"<_:/[ |(`'_.-]*(_\.[_-]|-\._|\.-``|'      ,)/><_?>")]
        #[rule(r"<_:/[|'.+][ |'.+]*(##|[v^]\+)/><_?>")]
        Logo,
    }
}

stock_type! {
    /// A record of the format `redis`: Redis 1.2 onwards, its Sentinel, and Valkey.
    ///
    /// ```text
    /// 24530:M 20 Dec 2026 21:07:24.501 * Ready to accept connections
    /// ```
    Redis from raw::Event, kind RedisKind,
    {
        /// The id of the process, such as `24530`.
        Sometimes pid: u32,
        /// The role of the process, such as `M`.
        Sometimes role: String,
        /// When it happened.
        Sometimes time: statistician::jiff::Timestamp,
        /// The level, as the log spells it, such as `*`.
        Sometimes level: String,
        /// The message, with any lines that follow it.
        Sometimes message: String,
    }
    |record, parts| {
        use raw::Event;
        gather!(parts: match record as Event {
            Message [pid role time level message] RedisKind::Message;
            Logo [] RedisKind::Logo;
        })
    }
}

kinds! {
    /// The kinds of record that [`Redis`] has.
    RedisKind {
        /// Such as `` 24530:M 20 Dec 2026 21:07:24.501 * Ready to accept connections ``
        Message,
        /// Such as ``       _.-``    `.  `_.  ''-._           Redis 7.0.15 (00000000/0) 64 bit ``
        Logo,
    }
}

impl Redis {
    /// Its level, in whatever way the log spells it.
    pub fn level(&self) -> Option<statistician::Level> {
        self.level.as_ref()?.parse().ok()
    }
}
