//! Rules that hold for some terms of a dictionary, where its settings hold for all.

/// Something that a list said of one term.
///
/// ```
/// use dictcore::Trait;
///
/// let staff = "id,first name,last name\n1,Will,Lee\n2,Ann,Lee\n";
/// let mut builder = dictc::Builder::new(Default::default());
/// builder.add_list("staff.csv", staff.as_bytes(), &Default::default())?;
/// let staff = builder.build()?;
///
/// assert!(staff.get("Will").unwrap().traits().has(Trait::Capitals));
/// assert!(staff.get("will").is_none());
/// assert!(staff.get("Lee").unwrap().traits().has(Trait::Shared));
/// assert_eq!(staff.get("Lee").unwrap().label().unwrap(), "1|2");
/// # Ok::<(), dictc::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Trait {
    /// Its capitals must be capitals in the text. In a person's name, only those that start a word count.
    Capitals,
    /// It comes from a table of people, and its label says who is meant.
    Person,
    /// Several people have it, so no one label says who is meant.
    Shared,
    /// It is a redaction's token, and its label is what that stands for. It is replaced wherever it is, brackets and all.
    Token,
}

impl Trait {
    /// In the order of their bits in an index.
    pub const ALL: [Self; 4] = [Self::Capitals, Self::Person, Self::Shared, Self::Token];

    /// As a dump spells it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Capitals => "capitals",
            Self::Person => "person",
            Self::Shared => "shared",
            Self::Token => "token",
        }
    }
}

/// A set of [`Trait`]s, which has an example.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Traits(u8);

impl Traits {
    /// Those of an ordinary term.
    pub const NONE: Self = Self(0);

    /// Whether it has this one.
    #[inline]
    pub fn has(self, one: Trait) -> bool {
        self.0 >> one as u8 & 1 != 0
    }

    /// The same, with or without this one.
    #[must_use]
    pub const fn with(self, one: Trait, has_it: bool) -> Self {
        Self(self.0 & !(1 << one as u8) | (has_it as u8) << one as u8)
    }

    /// Its members, in the order of [`Trait::ALL`].
    pub fn iter(self) -> impl Iterator<Item = Trait> {
        Trait::ALL.into_iter().filter(move |&one| self.has(one))
    }

    /// As an index stores them.
    pub fn bits(self) -> u8 {
        self.0
    }

    /// Leaves out any bit that stands for no trait.
    pub fn from_bits(bits: u8) -> Self {
        Self(bits & ((1 << Trait::ALL.len()) - 1))
    }
}
