//! The rights themselves, and how two limits combine.

pub const ALL: u32 = 7;

/// What people other than a file's owner may do with it.
///
/// ```
/// use dictio::access::Access;
///
/// assert_eq!(Access::OPEN.and(Access::PRIVATE), Access::PRIVATE);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[must_use]
pub struct Access {
    pub(super) group: Option<u32>,
    /// The three bits of a mode, for that group and for everyone else.
    pub(super) members: u32,
    pub(super) others: u32,
    /// It is applied last, since it is about whichever group a file ends up with.
    pub(super) umask: u32,
}

impl Access {
    /// Anyone may do anything.
    pub const OPEN: Self = Self { group: None, members: ALL, others: ALL, umask: 0 };
    /// Nobody may.
    pub const PRIVATE: Self = Self { members: 0, others: 0, ..Self::OPEN };

    /// What both allow.
    pub fn and(self, other: Self) -> Self {
        let group = match self.members == self.others && other.members != other.others {
            true => other.group,
            false => self.group.or(other.group),
        };
        let [own, other] = [self, other].map(|access| access.under(group));
        Self {
            group,
            members: own.members & other.members,
            others: own.others & other.others,
            umask: own.umask | other.umask,
        }
    }

    /// The same limit, for a file with this group.
    pub(super) fn under(self, group: Option<u32>) -> Self {
        // A member of either group may or may not be in the other.
        let everyone = self.members & self.others;
        match self.group == group {
            true => self,
            false => Self { group, members: everyone, others: everyone, ..self },
        }
    }

    pub(super) fn is_within(self, limit: Self) -> bool {
        let limit = limit.under(self.group);
        self.members & !limit.members == 0 && self.others & !limit.others == 0
    }

    /// Everything for those who have `bit`, and nothing for the rest.
    pub(super) fn given(self, bit: u32) -> Self {
        let [members, others] =
            [self.members, self.others].map(|bits| if bits & bit != 0 { ALL } else { 0 });
        Self { group: self.group.filter(|_| members != others), members, others, ..self }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// For someone in the groups whose bits `groups` has.
    fn allowed(access: Access, groups: u32) -> u32 {
        let is_member = access.group.is_some_and(|group| groups >> group & 1 != 0);
        if is_member { access.members } else { access.others }
    }

    #[test]
    fn nobody_gains_from_two_limits_or_from_another_group() {
        let all = Vec::from_iter((0..2 * 64).map(|number| Access {
            group: Some(number / 64),
            members: number / 8 % 8,
            others: number % 8,
            umask: 0,
        }));
        for (&a, &b) in all.iter().flat_map(|a| all.iter().map(move |b| (a, b))) {
            for groups in 0..8 {
                let both = allowed(a, groups) & allowed(b, groups);
                assert_eq!(allowed(a.and(b), groups) & !both, 0, "{a:?} {b:?}");
                assert_eq!(allowed(a.and(b).under(Some(2)), groups) & !both, 0);
                assert!(a.group != b.group || allowed(a.and(b), groups) == both);
            }
            let gains = (0..8).any(|groups| allowed(a, groups) & !allowed(b, groups) != 0);
            assert_eq!(a.is_within(b), !gains, "{a:?} {b:?}");
        }
    }
}
