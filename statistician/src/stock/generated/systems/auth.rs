// Generated from the books in `formats/`. `UPDATE_DOCS=1 cargo test --test library stock::` writes it again.

#[allow(dead_code, missing_debug_implementations, clippy::large_enum_variant, clippy::enum_variant_names)]
pub mod raw {
    use statistician::Reportable;

    #[derive(Reportable)]
    #[reportable(record = "indented")]
    #[phrase(stamp = "<(<time:time(%b %e %T%.f)>|<time:time(iso)>)>")]
    #[phrase(host = r"<host:/[.:@-]*\w+([.:@-]+\w+)*/>")]
    #[phrase(tag = r"<program:/[^\s:\[]+/>[\[<pid:/[^\s\]]+/>\]]:")]
    #[phrase(any_tag = r"<(<@tag>|<program:word>\[<pid:word>\][:]|<program:word>:)>")]
    #[phrase(rfc3164 = r"[\<<_:u8>\>]<@stamp> [<@host> ][<_:/auth(priv)?\.[a-z]+/> ][<@any_tag> ]")]
    #[phrase(rfc5424 = r"\<<_:u8>\>1 <time?:time(iso)> <host?:word> <program?:word> <pid?:word> <_:word> <_?:/(\[[^\]]+\])+/> ")]
    #[rule("<(<@rfc3164>|<@rfc5424>)><text?>")]
    pub struct Entry {
        pub time: Option<statistician::jiff::Timestamp>,
        pub host: Option<String>,
        pub program: Option<String>,
        pub pid: Option<String>,
        #[reportable(default = "".parse().expect("a rule takes it"))]
        pub text: Event,
    }

    #[derive(Reportable)]
    #[reportable(record = "indented")]
    #[phrase(peer = "<client:word> port <port:u16>")]
    #[phrase(stranger = "<user?:/.*/>")]
    #[phrase(closed = "<(Disconnected from|Disconnecting|Connection closed by|Connection reset by|Unable to negotiate with)>")]
    #[phrase(as_user = "[[authenticating ][invalid ]user <@stranger> ]")]
    pub enum Event {
        #[rule("Accepted <method:word> for <user> from <@peer>[ ssh2][: <key>]")]
        Login { method: String, user: String, client: String, port: u16, key: Option<String> },

        #[rule("Failed <method:word> for [<(invalid|illegal)> user ]<@stranger> from <@peer>[ <_>]")]
        #[rule(r"message repeated <repeated:u32> times: \[ Failed <method> for [invalid user ]<user?> from <@peer>[ <_>]\]")]
        #[rule("error: PAM: <_> for [illegal user ]<user?> from <client>")]
        #[rule("FAILED LOGIN <_> FOR '<user?>', <_>")]
        #[rule("FAILED LOGIN <_> FROM <_> FOR <user?>, <_>")]
        FailedLogin {
            method: Option<String>,
            user: Option<String>,
            client: Option<String>,
            port: Option<u16>,
            repeated: Option<u32>,
        },

        #[rule("<(Invalid|Illegal)> user <@stranger> from <client:word>[ port <port:u16>]")]
        #[rule("User <user> from <client> not allowed because <reason>")]
        InvalidUser { user: Option<String>, client: String, port: Option<u16>, reason: Option<String> },

        #[rule("Connection from <@peer>[ on <_>]")]
        Connect { client: String, port: u16 },

        #[rule(r"[error: ]Received disconnect from <client:word>[ port <port:u16>]:[ ]<_:u32>: [<reason?:text> ]\[preauth\]")]
        #[rule("[error: ]Received disconnect from <@peer>:<_:u32>: <reason?:text>")]
        #[rule("[error: ]Received disconnect from <client>: <_:u32>: <reason?:text>")]
        #[rule(r"[fatal: ]<@closed> <@as_user><@peer>[: <reason:text>][ \[preauth\]]")]
        #[rule(r"<(Disconnected from|Connection closed by|Connection reset by)> <client>[ \[preauth\]]")]
        #[rule(r"[fatal: ]<reason:\Timeout before authentication> for <@peer>")]
        #[rule(r"<reason:\Timeout before authentication> for connection from <client> to <_>")]
        #[rule("<reason:/Timeout, client not responding/> from [user <user> ]<@peer>")]
        #[rule(r"error: <reason:\maximum authentication attempts exceeded> for [invalid user ]<user?> from <@peer> <_>")]
        #[rule("<reason:/Did not receive identification string|Bad protocol version identification .*/> from <client>[ port <port>]")]
        #[rule(r"<_:/[a-z_ ]+/>: Connection from <@as_user><@peer>: <reason:text>[ \[preauth\]]")]
        #[rule(r"Disconnecting: <reason:\Too many authentication failures>[ for <([invalid user ]<user?> from <@peer> ssh2|<user>)>] \[preauth\]")]
        Disconnect {
            client: Option<String>,
            port: Option<u16>,
            reason: Option<String>,
            user: Option<String>,
        },

        #[rule("<user:word> : [<reason:/[^=;]+/> ; ][HOST=<_:word> ; ][TTY=<tty:word> ; ][CHROOT=<_> ; ]PWD=<directory> ; USER=<target_user:word> ; <_?>COMMAND=<command>")]
        Sudo {
            user: String,
            reason: Option<String>,
            tty: Option<String>,
            directory: String,
            target_user: String,
            command: String,
        },

        #[rule("(to <target_user:word>) <user:word> on <tty:word>")]
        #[rule("Successful su for <target_user> by <user>")]
        Su { target_user: String, user: String, tty: Option<String> },

        #[rule("FAILED SU (to <target_user:word>) <user:word> on <tty:word>")]
        #[rule("FAILED su for <target_user> by <user>")]
        FailedSu { target_user: String, user: String, tty: Option<String> },

        #[rule("[pam_unix(<service:word>:session): ]session opened for user <user>[(uid=<_:u32>)] by <by_user?>(uid=<_:u32>)")]
        SessionOpened { service: Option<String>, user: String, by_user: Option<String> },

        #[rule("[pam_unix(<service:word>:session): ]session closed for user <user>")]
        SessionClosed { service: Option<String>, user: String },

        #[rule("[<_:word>(<service:word>:auth): ][PAM <repeated:u32> more ]authentication failure[s]; <_> rhost=[<client:word>][ user=<user>]")]
        PamFailure {
            service: Option<String>,
            repeated: Option<u32>,
            client: Option<String>,
            user: Option<String>,
        },

        #[rule("pam_unix(<service:word>:chauthtok): password changed for <user>")]
        PasswordChanged { service: String, user: String },

        #[rule(r"<(<module:/pam_\w+/>(<service:word>:<_:word>):|PAM service(<service>))> <message>")]
        PamMessage { module: Option<String>, service: String, message: String },

        #[rule("new user: name=<user>, <(UID|uid)>=<uid:u32>, <(GID|gid)>=<gid:u32>, home=<home>, shell=<shell?>[, from=<_>]")]
        UserAdded { user: String, uid: u32, gid: u32, home: String, shell: Option<String> },

        #[rule("delete user <user:quoted(')>")]
        UserDeleted { user: String },

        #[rule("new group: name=<group>, <(GID|gid)>=<gid:u32>")]
        GroupAdded { group: String, gid: u32 },

        #[rule("add <user:quoted(')> to group <group:quoted(')>")]
        #[rule("user <user:word> added by <_:word> to group <group:word>")]
        MemberAdded { user: String, group: String },

        #[rule("<message?>")]
        Other { message: Option<String> },
    }
}

stock_type! {
    /// A record of the format `auth`: auth.log and secure: syslog, with kinds for sshd, sudo, PAM and accounts.
    ///
    /// ```text
    /// Dec 20 21:07:22 gate sshd[812]: Accepted publickey for deploy from 192.0.2.7 port 50122 ssh2: ED25519 SHA256:mVPwvezndPv
    /// ```
    Auth from raw::Entry, kind AuthKind,
    {
        /// When it happened.
        Sometimes time: statistician::jiff::Timestamp,
        /// The name of the host, such as `gate`.
        Sometimes host: String,
        /// The program that wrote it, such as `sshd`.
        Sometimes program: String,
        /// The id of the process, such as `812`.
        Sometimes pid: String,
        /// The method of the request or the login, such as `publickey`.
        Sometimes method: String,
        /// The name of the user, such as `deploy`.
        Sometimes user: String,
        /// The client's address or name, such as `192.0.2.7`.
        Sometimes client: String,
        /// The client's port, such as `50122`.
        Sometimes port: u16,
        /// The key, such as `ED25519 SHA256:mVPwvezndPv`.
        Sometimes key: String,
        /// How many more times it happened.
        Sometimes repeated: u32,
        /// The reason that is given, such as `disconnected by user`.
        Sometimes reason: String,
        /// The terminal, such as `pts/0`.
        Sometimes tty: String,
        /// The working directory, such as `/home/ada`.
        Sometimes directory: String,
        /// The user to become, such as `root`.
        Sometimes target_user: String,
        /// The command, such as `/usr/bin/apt update`.
        Sometimes command: String,
        /// The PAM service, such as `cron`.
        Sometimes service: String,
        /// The user who opened the session.
        Sometimes by_user: String,
        /// The module that wrote it, such as `pam_unix`.
        Sometimes module: String,
        /// The message, with any lines that follow it.
        Sometimes message: String,
        /// The id of the user, such as `1001`.
        Sometimes uid: u32,
        /// The id of the group, such as `1001`.
        Sometimes gid: u32,
        /// The home directory, such as `/home/ada`.
        Sometimes home: String,
        /// The login shell, such as `/bin/bash`.
        Sometimes shell: String,
        /// The name of the group, such as `ada`.
        Sometimes group: String,
    }
    |record, parts| {
        use raw::Event;
        let raw::Entry { time, host, program, pid, text } = record;
        gather!(parts: time host program pid);
        gather!(parts: match text as Event {
            Login [method user client port key] AuthKind::Login;
            FailedLogin [method user client port repeated] AuthKind::FailedLogin;
            InvalidUser [user client port reason] AuthKind::InvalidUser;
            Connect [client port] AuthKind::Connect;
            Disconnect [client port reason user] AuthKind::Disconnect;
            Sudo [user reason tty directory target_user command] AuthKind::Sudo;
            Su [target_user user tty] AuthKind::Su;
            FailedSu [target_user user tty] AuthKind::FailedSu;
            SessionOpened [service user by_user] AuthKind::SessionOpened;
            SessionClosed [service user] AuthKind::SessionClosed;
            PamFailure [service repeated client user] AuthKind::PamFailure;
            PasswordChanged [service user] AuthKind::PasswordChanged;
            PamMessage [module service message] AuthKind::PamMessage;
            UserAdded [user uid gid home shell] AuthKind::UserAdded;
            UserDeleted [user] AuthKind::UserDeleted;
            GroupAdded [group gid] AuthKind::GroupAdded;
            MemberAdded [user group] AuthKind::MemberAdded;
            Other [message] AuthKind::Other;
        })
    }
}

kinds! {
    /// The kinds of record that [`Auth`] has.
    AuthKind {
        /// Such as `` Dec 20 21:07:22 gate sshd[812]: Accepted publickey for deploy from 192.0.2.7 port 50122 ssh2: ED25519 SHA256:mVPwvezndPv ``
        Login,
        /// Such as `` Dec 20 21:07:22 gate sshd[815]: Failed password for invalid user admin from 203.0.113.9 port 41230 ssh2 ``
        FailedLogin,
        /// Such as `` Dec 20 21:07:22 gate sshd[815]: Invalid user admin from 203.0.113.9 port 41230 ``
        InvalidUser,
        /// Such as `` Dec 20 21:07:22 gate sshd[812]: Connection from 192.0.2.7 port 50122 on 10.0.0.1 port 22 rdomain "" ``
        Connect,
        /// Such as `` Dec 20 21:07:22 gate sshd[815]: Connection closed by authenticating user root 203.0.113.9 port 41230 [preauth] ``
        Disconnect,
        /// Such as `` Dec 20 21:07:22 gate sudo:      ada : TTY=pts/0 ; PWD=/home/ada ; USER=root ; COMMAND=/usr/bin/apt update ``
        Sudo,
        /// Such as `` Dec 20 21:07:22 gate su[910]: (to root) ada on pts/0 ``
        Su,
        /// Such as `` Dec 20 21:07:22 gate su[910]: FAILED SU (to root) bo on pts/1 ``
        FailedSu,
        /// Such as `` Dec 20 21:17:01 gate CRON[902]: pam_unix(cron:session): session opened for user root(uid=0) by (uid=0) ``
        SessionOpened,
        /// Such as `` Dec 20 21:17:01 gate CRON[902]: pam_unix(cron:session): session closed for user root ``
        SessionClosed,
        /// Such as `` Dec 20 21:07:22 gate sshd[815]: pam_unix(sshd:auth): authentication failure; logname= uid=0 euid=0 tty=ssh ruser= rhost=203.0.113.9  user=root ``
        PamFailure,
        /// Such as `` Dec 20 21:07:22 gate passwd[930]: pam_unix(passwd:chauthtok): password changed for ada ``
        PasswordChanged,
        /// Such as `` Dec 20 21:07:22 gate sshd[815]: pam_unix(sshd:auth): check pass; user unknown ``
        PamMessage,
        /// Such as `` Dec 20 21:07:22 gate useradd[925]: new user: name=ada, UID=1001, GID=1001, home=/home/ada, shell=/bin/bash, from=/dev/pts/0 ``
        UserAdded,
        /// Such as `` Dec 20 21:07:22 gate userdel[940]: delete user 'bo' ``
        UserDeleted,
        /// Such as `` Dec 20 21:07:22 gate useradd[925]: new group: name=ada, GID=1001 ``
        GroupAdded,
        /// Such as `` Dec 20 21:07:22 gate usermod[935]: add 'ada' to group 'sudo' ``
        MemberAdded,
        /// Such as `` Dec 20 21:07:22 gate sshd[800]: Server listening on 0.0.0.0 port 22. ``
        Other,
    }
}
