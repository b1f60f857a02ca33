//! A hash table from the names of a shape's children to their places, made at compile time.

use crate::name::NameKey;

/// Where a name is declared.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Entry {
    pub(crate) child: u8,
    /// If that child is a choice, its variant; if it is a group, its own child.
    pub(crate) inner: u8,
}

#[derive(Debug, Clone, Copy)]
pub(super) struct Index {
    /// The bytes of entries. The compiler would check an array of structs one by one.
    slots: [u16; 256],
    len: usize,
    multiplier: u64,
}

impl Index {
    /// The number of no child.
    pub(super) const FREE: u8 = u8::MAX;
    pub(super) const EMPTY: Self =
        Self { slots: [Self::FREE as u16; 256], len: 0, multiplier: NameKey::MULTIPLIER };

    /// An empty one, with the hash function among a few that the fewest of `keys` collide under.
    pub(super) const fn spreading(keys: &[NameKey]) -> Self {
        let mut multiplier = 1_u64;
        let mut best = 0;
        let mut fewest = usize::MAX;
        let mut tries = 0;
        while fewest > 0 && tries < 32 {
            multiplier = multiplier.wrapping_mul(NameKey::MULTIPLIER);
            tries = tries + 1;
            let mut is_taken = [false; 256];
            let mut collisions = 0;
            let mut rest = keys;
            while let [key, more @ ..] = rest {
                let slot = key.hash(multiplier) as usize;
                // A child with several names has the key 0.
                collisions += (is_taken[slot] && key.0 != 0) as usize;
                is_taken[slot] = true;
                rest = more;
            }
            if collisions < fewest {
                best = multiplier;
                fewest = collisions;
            }
        }
        Self { multiplier: best, ..Self::EMPTY }
    }

    /// Tells whether there was room. A table that is nearly full would be slow.
    pub(super) const fn insert(&mut self, key: NameKey, entry: Entry) -> bool {
        let mut slot = key.hash(self.multiplier);
        while self.slots[slot as usize] as u8 != Self::FREE {
            slot = slot.wrapping_add(1);
        }
        self.slots[slot as usize] = u16::from_le_bytes([entry.child, entry.inner]);
        self.len += 1;
        self.len < 200
    }

    /// The candidate with this `number` for a name, unless there are fewer.
    #[inline(always)]
    pub(super) const fn candidate(&self, key: NameKey, number: u8) -> Option<Entry> {
        let [child, inner] =
            self.slots[key.hash(self.multiplier).wrapping_add(number) as usize].to_le_bytes();
        if child == Self::FREE { None } else { Some(Entry { child, inner }) }
    }
}
