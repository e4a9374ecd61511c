//! The hash table of buckets. Keys and values share a slot and probing is linear, so a look-up
//! costs one cache miss, which is most of what a marking costs in a large store.

/// Names the bucket of a marking.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Key(pub(super) u32);

/// Each value is a non-zero number; 0 marks a free slot.
#[derive(Debug)]
pub(super) struct Table {
    slots: Vec<(Key, u32)>,
    used: usize,
}

impl Default for Table {
    fn default() -> Self {
        Self { slots: vec![(Key(0), 0); 64], used: 0 }
    }
}

impl Table {
    pub fn len(&self) -> usize {
        self.used
    }

    pub fn values(&self) -> impl Iterator<Item = u32> {
        self.slots.iter().map(|&(_, value)| value).filter(|&value| value != 0)
    }

    fn capacity(&self) -> usize {
        self.slots.len() / 4 * 3
    }

    /// Bytes in use, and those that it needs besides if it is about to double.
    pub fn memory(&self) -> usize {
        size_of_val(&self.slots[..]) * if self.used > self.capacity() / 16 * 15 { 3 } else { 1 }
    }

    #[inline]
    fn home(&self, key: Key) -> usize {
        ((u64::from(key.0) * self.slots.len() as u64) >> 32) as usize
    }

    /// Where `key` is, or would go.
    #[inline]
    fn position(&self, key: Key) -> usize {
        let mut at = self.home(key);
        while self.slots[at].1 != 0 && self.slots[at].0 != key {
            at = (at + 1) & (self.slots.len() - 1);
        }
        at
    }

    /// Reads the slot where a look-up of `key` starts. Such reads in a row overlap their misses.
    #[inline]
    pub fn touch(&self, key: Key) -> u32 {
        self.slots[self.home(key)].1
    }

    /// 0 if it has none.
    #[inline]
    pub fn get(&self, key: Key) -> u32 {
        self.slots[self.position(key)].1
    }

    /// The value of `key`, which the caller must set if it is 0. `None` if memory has run out.
    #[inline]
    pub fn entry(&mut self, key: Key) -> Option<&mut u32> {
        if self.used == self.capacity() {
            self.grow()?;
        }
        let at = self.position(key);
        self.used += usize::from(self.slots[at].1 == 0);
        self.slots[at].0 = key;
        Some(&mut self.slots[at].1)
    }

    /// Slots are nearly in the order of their keys, so this reads and writes memory in sequence.
    #[cold]
    fn grow(&mut self) -> Option<()> {
        let (mut slots, length) = (Vec::new(), u32::try_from(2 * self.slots.len()).ok()? as usize);
        slots.try_reserve_exact(length).ok()?;
        slots.resize(length, (Key(0), 0));
        for (key, value) in std::mem::replace(&mut self.slots, slots) {
            if value != 0 {
                let at = self.position(key);
                self.slots[at] = (key, value);
            }
        }
        Some(())
    }
}
