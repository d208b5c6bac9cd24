//! The operations that a model cannot spell out in Python. A model names one with `intrinsic("name")`.

named_enum! {
    pub(crate) enum Intrinsic {
        /// `held(container, n)`: what a container holds at position `n` (0 for elements and keys, 1 for values).
        Held = "held",
        /// `element_of(iterable)`: what iterating it gives, without running it.
        ElementOf = "element_of",
        /// `holding(cls, a, b)`: an instance of a container class that holds these.
        Holding = "holding",
        /// Some value of which nothing is known.
        Anything = "anything",
        /// `special(x, "__len__", …)`: calls that method if the class of `x` has source for it.
        Special = "special",
        ClassOf = "class_of",
        /// A decorator, with or without arguments of its own, that changes nothing of interest.
        Transparent = "transparent",
        Dataclass = "dataclass",
        Cast = "cast",
        GetAttribute = "getattr",
        HasAttribute = "hasattr",
        SetAttribute = "setattr",
        DeleteAttribute = "delattr",
        /// A class decorator in a model: the class adds to the one in the source, in place of replacing it.
        Amends = "amends",
        /// `nested_class(owner, "Name", base)`: the subclass of `base` that a metaclass makes for `owner`.
        NestedClass = "nested_class",
        /// `members_of(owner, "clean_")`: its methods whose names start so. `members_of(owner, Kind)`: the instances of `Kind`
        /// that its class binds or declares. Either may also be `None`.
        Members = "members_of",
        /// `class_named("shop.Order", Base, otherwise)`: the project's subclass of `Base` with that name, or with `"*"`
        /// its only one.
        ClassNamed = "class_named",
        /// `referring(owner, name, …)`: the classes that declare a relation whose other end is `owner.name`, or `None`.
        Referring = "referring",
        /// `made_from(cls)`: the argument of the call that makes one of its bases.
        MadeFrom = "made_from",
        TotalOrdering = "total_ordering",
        Super = "super",
        Property = "property",
        Setter = "setter",
        Deleter = "deleter",
        StaticMethod = "staticmethod",
        ClassMethod = "classmethod",
        ContextManager = "contextmanager",
        Partial = "partial",
        /// In annotations: any of its arguments.
        Union = "union",
        /// In annotations: its first argument.
        First = "first",
        /// In annotations: one of these values.
        Literal = "literal",
        Never = "never",
        /// As a base class: adds nothing.
        Generic = "generic",
        Protocol = "protocol",
    }
}
