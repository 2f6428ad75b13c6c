//! Finds the clusters that are the same but for one stretch.

use std::ops::Range;

use super::{Cluster, Filler, MAX_PHRASE};
use crate::suggest::tokens::Token;

/// For what stands before and after a stretch in several clusters: each of those, and its stretch.
pub(super) fn shared_contexts(clusters: &[Cluster]) -> Vec<Vec<Filler>> {
    let starts: Vec<_> = clusters.iter().map(|it| running_hashes(it.key.iter())).collect();
    let ends: Vec<_> = clusters.iter().map(|it| running_hashes(it.key.iter().rev())).collect();
    let (shared_starts, shared_ends) = (longest_shared(&starts), longest_shared(&ends));
    let mut all = Vec::new();
    for (index, Cluster { key, .. }) in clusters.iter().enumerate() {
        // Most stretches are alone in their context, because no other key starts so, or ends so.
        for stretch in stretches(key, shared_starts[index]) {
            let after = key.len() - stretch.end;
            if after <= shared_ends[index] {
                all.push(((starts[index][stretch.start], ends[index][after]), index, stretch));
            }
        }
    }
    all.sort_unstable_by_key(|(context, index, _)| (*context, *index));
    let shared = all.chunk_by(|one, other| one.0 == other.0).filter(|fillers| fillers.len() > 1);
    shared.map(|fillers| fillers.iter().map(|it| (it.1, it.2.clone())).collect()).collect()
}

/// The hash of each start of some tokens, by its length. It is FNV-1a.
fn running_hashes<'t>(tokens: impl Iterator<Item = &'t Token>) -> Vec<u64> {
    let step = |hash: u64, unit: u32| (hash ^ u64::from(unit)).wrapping_mul(0x100_0000_01b3);
    let mut hash = 0xcbf2_9ce4_8422_2325;
    let next = |token: &Token| {
        // No character has the numbers from this on.
        const END: u32 = char::MAX as u32 + 1;
        hash = match token {
            Token::Word(word) => step(word.bytes().map(u32::from).fold(hash, step), END),
            Token::Mark(mark) => step(step(hash, u32::from(*mark)), END + 1),
            Token::Blanks => step(hash, END + 2),
            Token::Value => step(hash, END + 3),
        };
        hash
    };
    [0].into_iter().chain(tokens.map(next)).collect()
}

/// For each list of hashes, the most tokens that it starts with as another does.
fn longest_shared(hashes: &[Vec<u64>]) -> Vec<usize> {
    let (mut order, mut longest) = (Vec::from_iter(0..hashes.len()), vec![0; hashes.len()]);
    order.sort_unstable_by_key(|index| &hashes[*index]);
    for &[one, other] in order.array_windows() {
        let shared =
            hashes[one].iter().zip(&hashes[other]).take_while(|it| it.0 == it.1).count() - 1;
        (longest[one], longest[other]) = (longest[one].max(shared), shared);
    }
    longest
}

/// The stretches of words and values, parted by blanks, that one field could replace, and each name
/// with a port or with a value in parentheses. None starts after `last_start`.
fn stretches(key: &[Token], last_start: usize) -> impl Iterator<Item = Range<usize>> {
    let is_solid = |at: &usize| key[*at].is_solid();
    (0..key.len().min(last_start + 1)).filter(is_solid).flat_map(move |start| {
        let lasts = (start..key.len()).step_by(2).take(MAX_PHRASE);
        let has_port = matches!(key[start..], [Token::Word(_), Token::Mark(':'), Token::Value, ..]);
        let has_index = matches!(
            key[start..],
            [Token::Word(_), Token::Mark('('), Token::Value, Token::Mark(')'), ..]
        );
        lasts
            .take_while(move |last| {
                is_solid(last) && (*last == start || key[last - 1] == Token::Blanks)
            })
            .map(move |last| start..last + 1)
            .chain(has_port.then_some(start..start + 3))
            .chain(has_index.then_some(start..start + 4))
    })
}
