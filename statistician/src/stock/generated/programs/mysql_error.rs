// Generated from the books in `formats/`. `UPDATE_DOCS=1 cargo test --test library stock::` writes it again.

#[allow(dead_code, missing_debug_implementations, clippy::large_enum_variant, clippy::enum_variant_names)]
pub mod raw {
    use statistician::Reportable;

    #[derive(Reportable)]
    #[reportable(record = "stamped")]
    #[phrase(thread = "<thread:/[0-9a-fx]+/>")]
    #[phrase(level = r"\[<level:Note|Warning|ERROR|System|Error|Warn>\]")]
    #[phrase(code = r"\[<code:/MY-[0-9]+/>\] \[<subsystem:/[^\] ]+/>\]")]
    #[phrase(long_stamp = "<(<time:time(iso)>|<time:time(%F %k:%M:%S)>)>")]
    #[phrase(short_stamp = "<time:time(%y%m%d %k:%M:%S)>")]
    #[phrase(message = "<(<message:rest>Access denied for user '<user?>'@'<client>'<_?>|<message?:text>)>")]
    pub enum Event {
        #[rule("<time:time(iso)> <@thread> <@level> <@code> <@message>")]
        #[rule("<@long_stamp> [<@thread> ]<@level> [<@code> ]<@message>")]
        #[rule("<@short_stamp> [<@thread> ]<@level> <@message>")]
        #[rule("<@long_stamp> [<@thread>[ ]]<message:/(InnoDB:|mysqld_safe) .*/>")]
        #[rule("<time:time(iso)> UTC - <message:/mysqld got .*/>")]
        #[rule("<@short_stamp> <message:text>")]
        Message {
            time: statistician::jiff::Timestamp,
            thread: Option<String>,
            level: Option<String>,
            code: Option<String>,
            subsystem: Option<String>,
            message: Option<String>,
            user: Option<String>,
            client: Option<String>,
        },
    }
}

stock_type! {
    /// A record of the format `mysql-error`: The error log of MySQL 5.5 to 8, and of MariaDB.
    ///
    /// ```text
    /// 2026-12-20T21:07:34.085670Z 0 [System] [MY-010116] [Server] /usr/sbin/mysqld (mysqld 8.4.3) starting as process 812
    /// ```
    MysqlError from raw::Event,
    {
        /// When it happened.
        Always time: statistician::jiff::Timestamp,
        /// The thread that wrote it, such as `0`.
        Sometimes thread: String,
        /// The level, as the log spells it, such as `System`.
        Sometimes level: String,
        /// The code of the error or the reply, such as `MY-010116`.
        Sometimes code: String,
        /// The subsystem that wrote it, such as `Server`.
        Sometimes subsystem: String,
        /// The message, with any lines that follow it.
        Sometimes message: String,
        /// The name of the user, such as `bo`.
        Sometimes user: String,
        /// The client's address or name, such as `localhost`.
        Sometimes client: String,
    }
    |record, parts| {
        use raw::Event;
        gather!(parts: match record as Event {
            Message [time thread level code subsystem message user client] ();
        })
    }
}

impl MysqlError {
    /// Its level, in whatever way the log spells it.
    pub fn level(&self) -> Option<statistician::Level> {
        self.level.as_ref()?.parse().ok()
    }
}
