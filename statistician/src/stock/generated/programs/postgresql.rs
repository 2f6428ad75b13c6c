// Generated from the books in `formats/`. `UPDATE_DOCS=1 cargo test --test library stock::` writes it again.

#[allow(dead_code, missing_debug_implementations, clippy::large_enum_variant, clippy::enum_variant_names)]
pub mod raw {
    use statistician::Reportable;

    #[derive(Reportable)]
    #[reportable(record = "stamped")]
    #[phrase(stamp = "<time:time(%F %T%.f %Z)>")]
    #[phrase(pid = r"\[<pid:u32>[-<_:u64>]\][:]")]
    #[phrase(counter = r"\[<_:u64>-<_:u64>\]")]
    #[phrase(user = r"[\[]<user?:/[^\s\[\],=@\/]+(@[^\s\[\],=@]+)*?/>[\]]")]
    #[phrase(database = r"[\[]<database?:/[^\s\[\],=@]+/>[\]]")]
    #[phrase(role = "<@user><(@|/)><@database>")]
    #[phrase(client = r"[\[]<client?:/[^\s\[\](,]+/>[\]][(<port:u16>)]")]
    #[phrase(named = r"<(user=<@user><(,| )>db=<@database>|db=<@database><(,| )>user=<@user>)>[[,app=<_?:/[^,\n]+/>],client=<@client>]")]
    #[phrase(other = r"<_?:/[^\n]*?/>")]
    #[phrase(any_stamp = r"[<(\<[ ]|\[)>]<(<@stamp>|<time:time(%10s.%3f)>)><_:/[ :,>|\]-]/>")]
    #[phrase(syslog = r"[\<<_:u8>\>]<(<time:time(%b %e %T%.f)>|<time:time(iso)>)> <host:word> <_:/[^ \[]+/>\[<pid:u32>\]: <@counter>")]
    #[phrase(english = "<level:LOG|ERROR|STATEMENT|DETAIL|HINT|FATAL|WARNING|CONTEXT|NOTICE|INFO|DEBUG|PANIC|QUERY|LOCATION|BACKTRACE>")]
    #[phrase(level = r"<(<@english>: |<level:/[A-Z[^\x00-\x7f]]+( [^\x00-\x7f]+)?/>[ ]:\ \ )>")]
    #[phrase(timed = "<(duration|Dauer)>: <duration:duration(ms)> ms")]
    #[phrase(step = r"<(statement|Anweisung|<(execute|parse|bind)> <_:/[^:\n]+/>)>:")]
    #[phrase(message = "<(<message:rest><(<@timed>[ <@step> <query:text>]|<@step> <query:text>)>|<message?:text>)>")]
    #[phrase(cell = "<message:rest(csv)><(<@timed>[ <@step> <query:rest(csv)>]|[<@step> <query:rest(csv)>])><_>")]
    #[phrase(parts = r"<message:rest(/[^\]\n]*\]: \[[0-9-]+\] /)>[<@timed> ][<@step> <query:rest(/[^\]\n]*\]: \[[0-9-]+\] /)>]<_?>")]
    #[phrase(csv_session = r#"["]<@stamp>["],["<user:text>"],["<database:text>"],<pid?:u32>,["[\[]<client:text>[\]][:<port:u16>]"]"#)]
    #[phrase(csv_command = "<_:/[0-9a-f.]+/>,<_:u64(plain)>,<_?:quoted(csv)>,<_:/[^,]+,[^,]*,[0-9]+/>")]
    pub enum Event {
        #[rule("<@stamp> <@pid> <@english>: <@message>")]
        #[rule("<@stamp> <@pid> <@role> <@english>: <@message>")]
        #[rule("<@stamp> <@pid> [<@counter> ]<@named> <@level><@message>")]
        #[rule("<@stamp> [<@pid> [<@counter> ]][<@role> ]<@level><@message>")]
        #[rule(r"<@stamp>:<@client>:<@user>@[\[]<database?:/[^:\n]+?/>[\]]:\[<pid:u32>\]:[ ]<@level><@message>")]
        #[rule(r"<@stamp> <@user>@<@client> (<database?:/[^)\n]+/>) <@other><@level><@message>")]
        #[rule("<@stamp> <@pid> <@role> <_:psql|pgbench|pg_dump|pg_restore|idle> <@level><@message>")]
        #[rule(r"<@stamp> <@pid> <@user>@<database:/\w+( [a-z]\w*)+/> <@level><@message>")]
        #[rule("<@stamp> <(<@pid> <@user>@<@database>|<@user>@<@database> [<_:word> ]<@pid>)> <@other><@level><@message>")]
        #[rule(r#"<@csv_session>,<@csv_command>,<level:/[^,]+/>,<_:/[0-9A-Z]{5}/>,"<@cell>"#)]
        #[rule(r"<@syslog> [<@other><(<@named>|\] <@role> )>]<@other><@english>: <@parts>")]
        #[rule(r"<@any_stamp>[<_?:/[^\n\[]*?/>\[<pid:u32>[-<_:u64>]\]][<_?:/[^\n=]*?/><@named>]<@other><@level><@message>")]
        #[rule("<@stamp><@english>: <@message>")]
        #[rule(r"[\<[ ]]<stamp:/[0-9]{4}-[0-9-]{5} [0-9:.]+ [A-Z]+/>[ <@pid>][ <@user>@<@database>]<_:/[^\n]+?/><@level><@message>")]
        #[rule(r"<@english>:\ \ <@message>")]
        Message {
            time: Option<statistician::jiff::Timestamp>,
            pid: Option<u32>,
            level: String,
            message: Option<String>,
            duration: Option<std::time::Duration>,
            query: Option<String>,
            user: Option<String>,
            database: Option<String>,
            client: Option<String>,
            port: Option<u16>,
            host: Option<String>,
            stamp: Option<String>,
        },
    }
}

stock_type! {
    /// A record of the format `postgresql`: PostgreSQL's server log: the usual line prefixes, csvlog, and its lines through syslog.
    ///
    /// ```text
    /// 2026-12-20 22:07:28.192 CET [24597] LOG:  database system is ready to accept connections
    /// ```
    Postgresql from raw::Event,
    {
        /// When it happened.
        Sometimes time: statistician::jiff::Timestamp,
        /// The id of the process, such as `24597`.
        Sometimes pid: u32,
        /// The name of the user, such as `ada`.
        Sometimes user: String,
        /// The database, such as `shop`.
        Sometimes database: String,
        /// The level, as the log spells it, such as `LOG`.
        Always level: String,
        /// The message, with any lines that follow it.
        Sometimes message: String,
        /// The client's address or name, such as `local`.
        Sometimes client: String,
        /// The client's port, such as `42514`.
        Sometimes port: u16,
        /// The stamp as text, where it gives no `time`, such as `2026-12-21 05:07:29.669 CST`.
        Sometimes stamp: String,
        /// How long it took.
        Sometimes duration: std::time::Duration,
        /// The query, such as `select 1`.
        Sometimes query: String,
        /// The name of the host, such as `gate`.
        Sometimes host: String,
    }
    |record, parts| {
        use raw::Event;
        gather!(parts: match record as Event {
            Message [time pid level message duration query user database client port host stamp] ();
        })
    }
}

impl Postgresql {
    /// Its level, in whatever way the log spells it.
    pub fn level(&self) -> Option<statistician::Level> {
        self.level.parse().ok()
    }
}
