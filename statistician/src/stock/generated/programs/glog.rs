// Generated from the books in `formats/`. `UPDATE_DOCS=1 cargo test --test library stock::` writes it again.

#[allow(dead_code, missing_debug_implementations, clippy::large_enum_variant, clippy::enum_variant_names)]
pub mod raw {
    use statistician::Reportable;

    #[derive(Reportable)]
    #[reportable(record = "stamped")]
    #[phrase(level = "<level:I|W|E|F>")]
    #[phrase(origin = r"<thread:word> <source:/[^\s\]]+/>\]")]
    pub enum Event {
        #[rule("<@level><time:time(%m%d %T%.f)> <@origin> <message?>")]
        #[rule("<@level><time:time(%Y%m%d %T%.f)> <@origin> <message?>")]
        #[rule("<@level>0000 00:00:<time:time(%s%.f)> <@origin> <message?>")]
        #[rule("ERROR: logging before flag.Parse: <@level><time:time(%m%d %T%.f)> <@origin> <message?>")]
        Message {
            level: String,
            time: statistician::jiff::Timestamp,
            thread: String,
            source: String,
            message: Option<String>,
        },

        #[rule(r"Log file created at: <_>\nRunning on machine: <host:word>[\n<_>]")]
        Startup { host: String },
    }
}

stock_type! {
    /// A record of the format `glog`: glog, and Kubernetes' klog.
    ///
    /// ```text
    /// I1220 21:07:50.619642     812 server.go:259] "Starting controller" name="orders"
    /// ```
    Glog from raw::Event, kind GlogKind,
    {
        /// The level, as the log spells it, such as `I`.
        Sometimes level: String,
        /// When it happened.
        Sometimes time: statistician::jiff::Timestamp,
        /// The thread that wrote it, such as `812`.
        Sometimes thread: String,
        /// The place in the program that wrote it, such as `server.go:259`.
        Sometimes source: String,
        /// The message, with any lines that follow it.
        Sometimes message: String,
        /// The name of the host, such as `gate`.
        Sometimes host: String,
    }
    |record, parts| {
        use raw::Event;
        gather!(parts: match record as Event {
            Message [level time thread source message] GlogKind::Message;
            Startup [host] GlogKind::Startup;
        })
    }
}

kinds! {
    /// The kinds of record that [`Glog`] has.
    GlogKind {
        /// Such as `` I1220 21:07:50.619642     812 server.go:259] "Starting controller" name="orders" ``
        Message,
        /// Such as `` Log file created at: 2026/12/20 21:07:50 ``
        Startup,
    }
}

impl Glog {
    /// Its level, in whatever way the log spells it.
    pub fn level(&self) -> Option<statistician::Level> {
        self.level.as_ref()?.parse().ok()
    }
}
