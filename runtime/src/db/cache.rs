//! What a connection keeps for the statements that it ran most recently.

use std::collections::BTreeMap;

pub struct Cache<T> {
    /// By the identity of the statement, with the time of its last use.
    entries: BTreeMap<u64, (u64, T)>,
    clock: u64,
}

impl<T: Default> Cache<T> {
    const CAPACITY: usize = 512;

    pub fn new() -> Cache<T> {
        Cache { entries: BTreeMap::new(), clock: 0 }
    }

    #[inline]
    pub fn entry(&mut self, id: u64) -> &mut T {
        if self.entries.len() > Self::CAPACITY {
            self.drop_older_half();
        }
        self.clock += 1;
        let (used, value) = self.entries.entry(id).or_default();
        *used = self.clock;
        value
    }

    #[cold]
    fn drop_older_half(&mut self) {
        let mut times: Vec<u64> = self.entries.values().map(|&(used, _)| used).collect();
        let median: u64 = *times.select_nth_unstable(Self::CAPACITY / 2).1;
        self.entries.retain(|_, (used, _)| *used > median);
    }

    pub fn clear(&mut self) {
        self.entries.clear();
    }
}
