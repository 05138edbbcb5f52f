//! What each workgroup of a whole solve says of its rows.

use super::checksum::mixed;
use crate::batch::report::Outcome;
use crate::gpu::WORKGROUP;

/// The verdicts, of two bits each.
const DIRECT: u32 = 0;
const RESCUED: u32 = 1;
const UNPROVED: u32 = 2;
const VERDICT_WORDS: usize = 2 * WORKGROUP / u32::BITS as usize;
/// Gives verdicts a key of their own in the checksum.
const VERDICT_SALT: u32 = 0xc2b2_ae35;

/// What the shader must know to write statuses.
pub const CONSTANTS: [(&str, usize); 5] = [
    ("DIRECT", DIRECT as usize),
    ("RESCUED", RESCUED as usize),
    ("UNPROVED", UNPROVED as usize),
    ("VERDICT_WORDS", VERDICT_WORDS),
    ("VERDICT_SALT", VERDICT_SALT as usize),
];

#[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
pub struct WorkgroupStatus {
    /// Names the workgroup and the dispatch.
    tag: u32,
    /// The sum of its rows' checksums.
    checksum: u32,
    verdicts: [u32; VERDICT_WORDS],
}

impl WorkgroupStatus {
    /// The place in the workgroup and the verdict of each row that is not direct.
    fn exceptions(&self) -> impl Iterator<Item = (usize, u32)> {
        const { assert!(DIRECT == 0 && 2 * WORKGROUP <= u128::BITS as usize) };
        let mut left = self.verdicts.iter().rev().fold(0, |all, &word| all << u32::BITS | u128::from(word));
        std::iter::from_fn(move || {
            let shift = (left != 0).then(|| left.trailing_zeros() & !1)?;
            let verdict = left >> shift & 3;
            left ^= verdict << shift;
            Some((shift as usize / 2, verdict as u32))
        })
    }
}

/// Appends the outcomes of a dispatch of `rows` rows, and lists in `unproved` the places of those that have no proof.
///
/// Returns what the device says that the rows and their roots add up to, unless a status is not from this dispatch.
pub fn read(
    statuses: &[WorkgroupStatus],
    rows: usize,
    nonce: u32,
    outcomes: &mut Vec<Outcome>,
    unproved: &mut Vec<usize>,
) -> Option<u32> {
    let first = outcomes.len();
    let mut total = 0u32;
    for (group, status) in statuses.iter().enumerate() {
        if status.tag != mixed(0, group, nonce) {
            return None;
        }
        total = total.wrapping_add(status.checksum);
        let start = group * WORKGROUP;
        outcomes.extend_from_slice(&[Outcome::OnDevice; WORKGROUP][..WORKGROUP.min(rows - start)]);
        for (place, verdict) in status.exceptions() {
            let row = start + place;
            total = total.wrapping_sub(mixed(verdict, row, nonce ^ VERDICT_SALT));
            match (verdict, outcomes.get_mut(first + row)?) {
                (RESCUED, outcome) => *outcome = Outcome::RescuedOnDevice,
                (UNPROVED, _) => unproved.push(first + row),
                _ => return None,
            }
        }
    }
    Some(total)
}
