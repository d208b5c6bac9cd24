//! Enums whose variants have a fixed name on the command line and in JSON.

/// Declares an enum with `ALL`, `name`, `from_name` and `Display`.
macro_rules! named_enum {
    ($(#[$meta:meta])* $visibility:vis enum $enum:ident { $($(#[$doc:meta])* $variant:ident = $name:literal,)* }) => {
        $(#[$meta])*
        #[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
        $visibility enum $enum { $($(#[$doc])* $variant,)* }

        impl $enum {
            $visibility const ALL: &[$enum] = &[$($enum::$variant,)*];

            $visibility const fn name(self) -> &'static str {
                match self { $($enum::$variant => $name,)* }
            }

            $visibility fn from_name(name: &str) -> Option<$enum> {
                Self::ALL.iter().copied().find(|variant| variant.name() == name)
            }
        }

        impl std::fmt::Display for $enum {
            fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                formatter.pad(self.name())
            }
        }
    };
}
