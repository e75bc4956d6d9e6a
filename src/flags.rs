//! Sets of named options, which have the same numbers in C.

/// Defines such a set. Options are joined with `|`.
macro_rules! flags {
    ($(#[$doc:meta])* $set:ident { $($(#[$each:meta])* $name:ident = $value:expr;)+ }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
        pub struct $set(u32);

        impl $set {
            $($(#[$each])* pub const $name: Self = Self($value);)+

            /// Whether every one of `options` is set.
            #[inline]
            pub fn contains(self, options: Self) -> bool {
                self.0 & options.0 == options.0
            }

            /// The set that C calls `name`.
            pub(crate) fn from_bits(name: &str, bits: u32) -> $crate::error::Result<Self> {
                let unknown = bits $(& !$value)+;
                $crate::error::ensure!(
                    unknown == 0,
                    Selector,
                    "{name} is {bits}, whose bits {unknown:#x} are not flags that it takes"
                );
                Ok(Self(bits))
            }

            /// Checks that at most one of `options` is set.
            #[allow(dead_code, reason = "not every set has flags that exclude each other")]
            pub(crate) fn check_exclusive(self, options: Self) -> $crate::error::Result<()> {
                let given = Self(self.0 & options.0);
                if given.0.count_ones() < 2 {
                    return Ok(());
                }
                let mut names = Vec::new();
                $(if given.contains(Self::$name) {
                    names.push(stringify!($name));
                })+
                Err($crate::error::misuse!(Selector, "the flags {} exclude each other: give one", names.join(" and ")))
            }
        }

        impl std::ops::BitOr for $set {
            type Output = Self;

            fn bitor(self, other: Self) -> Self {
                Self(self.0 | other.0)
            }
        }
    };
}

pub(crate) use flags;
