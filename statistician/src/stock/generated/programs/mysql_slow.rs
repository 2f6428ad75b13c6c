// Generated from the books in `formats/`. `UPDATE_DOCS=1 cargo test --test library stock::` writes it again.

#[allow(dead_code, missing_debug_implementations, clippy::large_enum_variant, clippy::enum_variant_names)]
pub mod raw {
    use statistician::Reportable;

    #[derive(Reportable)]
    #[reportable(record = "stamped")]
    #[phrase(who = r"# User@Host: <(\[<user?>\]|<user>\[<_?>\])> @ <(\[|<host:word> \[)><client?:/[^\]]+/>\][ Id: <_:u64>]")]
    #[phrase(costs = "# Query_time: <duration:duration(s)> Lock_time: <lock_time:duration(s)> Rows_sent: <rows_sent:u64> Rows_examined: <rows_examined:u64>")]
    #[phrase(r#use = r"use [`]<database:/[^;`\n]+/>[`];\n")]
    #[phrase(set = r"SET <_?:/\S+,/>timestamp=")]
    #[phrase(comments = r"[ <_:/[^\n]+/>]\n[<_:/(#[^\n]*\n)*#[^\n]*/>\n]")]
    #[phrase(schema = r"#<_?:/[^\n]+?/> Schema: [<database:/[^\s:]+/> ]<_?:/[^\n]+/>\n")]
    #[phrase(details = r"<(<@schema><@costs><@comments>[use <_:/[^;\n]+/>;\n]|[<_:/#[^\n]*/>\n]<@costs><@comments>[<@use>])>")]
    pub enum Event {
        #[rule(r"# Time: <time:time>\n<@who>\n<@costs>\n[<@use>]SET timestamp=<_:u64>;\n<query>")]
        #[rule(r"# Time: <time:time>\n<@who>\n<@details>[<@set><_:word>;\n]<query>")]
        #[rule(r"# Time: <_:/[0-9 :.]+/><(\n| )><@who>\n<@details><@set><time:time(%s%.f)>;\n<query>")]
        #[rule(r"# Time: <time:time(%y%m%d %k:%M:%S%.f)><(\n| )><@who>\n<@details><query>")]
        #[rule(r"<@who>\n<@details>[<@set><time:time(%s%.f)>;\n]<query>")]
        Query {
            time: Option<statistician::jiff::Timestamp>,
            user: Option<String>,
            host: Option<String>,
            client: Option<String>,
            duration: std::time::Duration,
            lock_time: std::time::Duration,
            rows_sent: u64,
            rows_examined: u64,
            database: Option<String>,
            query: String,
        },

        #[rule(r"<_>, Version: <version:word> <_?>started with:\n<_>")]
        Startup { version: String },
    }
}

stock_type! {
    /// A record of the format `mysql-slow`: The slow query log of MySQL, MariaDB and Percona Server.
    ///
    /// ```text
    /// # Time: 2026-12-20T21:07:36.811234Z
    /// # User@Host: ada[ada] @  [192.0.2.7]  Id:    14
    /// # Query_time: 2.475469  Lock_time: 0.000287 Rows_sent: 10  Rows_examined: 31457
    /// SET timestamp=1797800854;
    /// select name, sum(total) from orders group by name limit 10;
    /// ```
    MysqlSlow from raw::Event, kind MysqlSlowKind,
    {
        /// When it happened.
        Sometimes time: statistician::jiff::Timestamp,
        /// The name of the user, such as `ada`.
        Sometimes user: String,
        /// The name of the host, such as `localhost`.
        Sometimes host: String,
        /// The client's address or name, such as `192.0.2.7`.
        Sometimes client: String,
        /// The database, such as `shop`.
        Sometimes database: String,
        /// How long it took.
        Sometimes duration: std::time::Duration,
        /// How long the query waited for locks.
        Sometimes lock_time: std::time::Duration,
        /// The number of rows that were returned, such as `10`.
        Sometimes rows_sent: u64,
        /// The number of rows that were read, such as `31457`.
        Sometimes rows_examined: u64,
        /// The query, such as `select count(*) from orders;`.
        Sometimes query: String,
        /// The version of the protocol, the format or the product, such as `10.11.19-MariaDB-0+deb12u1-log`.
        Sometimes version: String,
    }
    |record, parts| {
        use raw::Event;
        gather!(parts: match record as Event {
            Query [time user host client duration lock_time rows_sent rows_examined database query] MysqlSlowKind::Query;
            Startup [version] MysqlSlowKind::Startup;
        })
    }
}

kinds! {
    /// The kinds of record that [`MysqlSlow`] has.
    MysqlSlowKind {
        /// Such as `` # Time: 2026-12-20T21:07:36.811234Z ``
        Query,
        /// Such as `` mariadbd, Version: 10.11.19-MariaDB-0+deb12u1-log (Debian 12). started with: ``
        Startup,
    }
}
