//! For a proof: which stored marking stands for each that has ever been stored.

use super::Record;

/// Numbers a marking for good, as its record may be used again.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Serial(pub u32);

impl Serial {
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Debug, Default)]
pub(crate) struct Lineage {
    /// The marking that was last stored, or that covered the last offer.
    pub last: Serial,
    /// By the number of a record.
    serials: Vec<Serial>,
    /// For each serial, its record and the marking that has replaced it. That is itself while it is stored.
    heirs: Vec<(Record, Serial)>,
}

impl Lineage {
    #[inline]
    pub fn serial(&self, record: Record) -> Serial {
        self.serials[record.number()]
    }

    pub(super) fn note_new(&mut self, record: Record) {
        self.last = Serial(self.heirs.len() as u32);
        self.heirs.push((record, self.last));
        self.serials.resize(self.serials.len().max(record.number() + 1), Serial(0));
        self.serials[record.number()] = self.last;
    }

    /// `covered` give way to the last marking.
    pub(super) fn note_replaced(&mut self, covered: &[Record]) {
        for &record in covered {
            let serial = self.serial(record);
            self.heirs[serial.index()].1 = self.last;
        }
    }

    pub fn record(&self, serial: Serial) -> Record {
        self.heirs[serial.index()].0
    }

    /// For each serial, the stored marking that covers it.
    pub fn heirs(&self) -> Vec<Serial> {
        let mut heirs = Vec::from_iter(self.heirs.iter().map(|&(_, heir)| heir));
        for serial in (0..heirs.len()).rev() {
            while heirs[heirs[serial].index()] != heirs[serial] {
                heirs[serial] = heirs[heirs[serial].index()];
            }
        }
        heirs
    }

    pub(super) fn memory(&self) -> usize {
        size_of_val(&self.serials[..]) + size_of_val(&self.heirs[..])
    }
}
