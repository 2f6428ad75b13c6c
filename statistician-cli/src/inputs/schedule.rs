//! Which inputs are read one after another, and which are followed side by side.

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use statistician_syntax::caret::printable;

use super::{Inputs, Opened, STANDARD, unreadable};
use crate::failure::{Outcome, say};
use crate::follow::Follower;
use crate::rotation::{Age, Name};

const TICK: Duration = Duration::from_secs(1);

impl Inputs {
    /// The inputs that `--follow` reads on: the newest file of each log, unless it is compressed.
    pub fn followed(&self) -> Vec<usize> {
        let mut names: Vec<_> = self.paths.iter().map(|path| Name::of(path)).zip(0..).collect();
        names.retain(|(name, _)| self.follows && !name.is_compressed);
        names.sort();
        let mut logs = HashSet::new();
        let newest_first = names.into_iter().rev();
        let newest = newest_first.filter(|(name, at): &(Name, usize)| {
            logs.insert((self.paths[*at].parent(), name.log.clone()))
        });
        newest.map(|(_, input)| input).collect()
    }

    /// Says where a number in a name may have been mistaken for the mark of rotation.
    pub fn note_doubtful_rotation(&self) {
        for followed in self.followed().into_iter().map(|at| &self.paths[at]) {
            let own = Name::of(followed);
            let is_older = |path: &&PathBuf| {
                let name = Name::of(path);
                (path.parent(), &name.log) == (followed.parent(), &own.log)
                    && name.age < own.age
                    && !name.is_compressed
            };
            if let (Age::Numbered(_), Some(older)) = (&own.age, self.paths.iter().find(is_older)) {
                let [older, followed] = [older, followed].map(|path| path.to_string_lossy());
                let note = format!("{older} is read only once, as a rotated file of {followed}");
                say(format_args!("note: {}", printable(&note)));
            }
        }
    }

    /// Calls `read` on each input in turn, and then on the followed ones, each in a thread of its
    /// own, with a `tick` every second. The first failure ends it all.
    pub fn each(
        &self,
        read: impl Fn(Outcome<Opened<'_>>) -> Outcome<()> + Sync,
        mut tick: impl FnMut() -> Outcome<()>,
    ) -> Outcome<()> {
        let follower = |path: &Path| {
            (path != STANDARD && path.is_file()).then(|| Follower::new(path, self.stop.clone()))
        };
        // Before anything is read, so that they know what has been rotated since.
        let followed: Vec<_> =
            self.followed().into_iter().map(|at| (at, follower(&self.paths[at]))).collect();
        for input in (0..self.paths.len()).filter(|at| followed.iter().all(|it| it.0 != *at)) {
            if !self.stop.is_set() {
                read(self.open(input))?;
            }
        }
        let follow = |input, follower: Option<Follower>| {
            let Some(mut follower) = follower else { return read(self.open(input)) };
            let failed = |error| unreadable(&self.paths[input], &error);
            while let Some(reader) = follower.next().map_err(failed)? {
                read(Ok(Opened { input, inputs: self, reader, may_wait: true }))?;
            }
            Ok(())
        };
        thread::scope(|scope| {
            let (sender, outcomes) = mpsc::channel();
            for (input, follower) in followed {
                let (sender, follow) = (sender.clone(), &follow);
                scope.spawn(move || drop(sender.send(follow(input, follower))));
            }
            drop(sender);
            loop {
                match outcomes.recv_timeout(TICK) {
                    Ok(outcome) => outcome,
                    Err(RecvTimeoutError::Timeout) => tick(),
                    Err(RecvTimeoutError::Disconnected) => return Ok(()),
                }
                .inspect_err(|_| self.stop.set())?;
            }
        })
    }
}
