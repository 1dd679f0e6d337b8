//! The trie that the textbook baselines start from, level by level.

use super::engine::Keys;

#[derive(Clone, Copy)]
pub struct Node {
    pub byte: u8,
    pub depth: u16,
    pub parent: u32,
    /// Its children are next to each other, in the order of their bytes.
    pub first_child: u32,
    pub children: u16,
    /// The first key with this prefix, which is the prefix itself if `ends_term`.
    pub first_key: u32,
    pub ends_term: bool,
}

/// The root comes first.
pub fn build(keys: &Keys) -> Vec<Node> {
    let root = Node {
        byte: 0,
        depth: 0,
        parent: 0,
        first_child: 0,
        children: 0,
        first_key: 0,
        ends_term: false,
    };
    let mut nodes = vec![root];
    let mut key_counts = vec![keys.len()];
    let mut parent = 0;
    while let Some(&Node { depth, first_key, ends_term, .. }) = nodes.get(parent) {
        let first_child = nodes.len();
        let at = usize::from(depth);
        let mut next_key = first_key as usize + usize::from(ends_term);
        for group in
            keys[next_key..first_key as usize + key_counts[parent]].chunk_by(|a, b| a[at] == b[at])
        {
            nodes.push(Node {
                byte: group[0][at],
                depth: depth + 1,
                parent: parent as u32,
                first_key: next_key as u32,
                ends_term: group[0].len() == at + 1,
                ..root
            });
            key_counts.push(group.len());
            next_key += group.len();
        }
        nodes[parent].first_child = first_child as u32;
        nodes[parent].children = (nodes.len() - first_child) as u16;
        parent += 1;
    }
    nodes
}
