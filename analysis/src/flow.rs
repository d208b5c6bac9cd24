//! The flow form: the one small language that block, lambda and Python are lowered to.
//!
//! A body is an arena in which every node comes after the nodes that it names, so one pass in index order evaluates
//! it without recursion. A node may have several parents.

use crate::report::EscapeKind;
use crate::source::FileId;

/// A body, numbered densely by its [`Program`](crate::program::Program). No output may be ordered by these numbers.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct BodyId(pub(crate) u32);

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct NodeId(pub(crate) u32);

impl NodeId {
    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}

/// The text of a file's top level (index 0), or of one function, procedure or class body in it.
///
/// Indexes may have gaps and need not follow the source. No output may be ordered by them.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct ScopeId {
    pub(crate) file: FileId,
    pub(crate) index: u32,
}

/// Names a [`Mark`](crate::program::Mark). It holds no offsets, so it outlives edits to other scopes.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Place {
    pub(crate) scope: ScopeId,
    pub(crate) mark: u32,
}

/// How much an escape matters to the reader of the code that it leaves, from 0 to 7. All but 0 are shown.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Prominence(pub(crate) u8);

impl Prominence {
    pub(crate) const INCIDENTAL: Prominence = Prominence(0);
    /// What a library offers its callers.
    pub(crate) const OFFERED: Prominence = Prominence(6);
    pub(crate) const FULL: Prominence = Prominence(7);
}

/// For each [`Prominence`] of an escape in a callee, the one that it has in the caller.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Fading(pub(crate) [u8; 8]);

impl Fading {
    pub(crate) const NONE: Fading = Fading([0, 1, 2, 3, 4, 5, 6, 7]);

    pub(crate) fn of(self, prominence: Prominence) -> Prominence {
        Prominence(self.0[usize::from(prominence.0)])
    }

    /// Only raises and unknowns fade.
    pub(crate) fn apply(self, signal: Signal) -> Signal {
        match signal.kind {
            EscapeKind::Raise | EscapeKind::Unknown => signal.at(self.of(signal.prominence)),
            _ => signal,
        }
    }
}

/// What escapes, without where from. The language gives `id` its meaning: a label, a class or a parameter.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Signal {
    pub(crate) kind: EscapeKind,
    pub(crate) implicit: bool,
    pub(crate) id: u32,
    /// One class, or unknown, may be in a set at several levels. Parameters and lexical jumps are always `FULL`.
    pub(crate) prominence: Prominence,
}

impl Signal {
    pub(crate) const UNKNOWN: Signal = Signal::new(EscapeKind::Unknown, 0);

    pub(crate) const fn new(kind: EscapeKind, id: u32) -> Signal {
        Signal { kind, implicit: false, id, prominence: Prominence::FULL }
    }

    pub(crate) const fn at(self, prominence: Prominence) -> Signal {
        Signal { prominence, ..self }
    }

    pub(crate) fn is_shown(self) -> bool {
        self.prominence != Prominence::INCIDENTAL
    }

    /// Whether it is shown here, but to no caller.
    pub(crate) fn is_local(self) -> bool {
        self.prominence == Prominence(1)
    }

    pub(crate) fn is_unknown(self) -> bool {
        self.kind == EscapeKind::Unknown
    }

    /// Whether it is a raise or jump that someone wrote.
    pub(crate) fn is_explicit(self) -> bool {
        !self.implicit && self.kind < EscapeKind::Parameter
    }
}

/// One function as one kind of caller sees it. A scope has one general body, and may have more for known arguments.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub(crate) struct Body {
    /// `None` for a body without text of its own, such as a library model. Witnesses skip those.
    pub(crate) scope: Option<ScopeId>,
    /// The last node is the root.
    pub(crate) nodes: Vec<Node>,
    /// Whether it takes for granted that something cannot fail. No handler around a call that reaches it is called dead.
    pub(crate) assumes: bool,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Node {
    pub(crate) flow: Flow,
    /// A node without a place stands at that of its nearest ancestor. A place outside the body's scope belongs to
    /// inlined code. If several nodes share a place, the last one is the construct.
    pub(crate) place: Option<Place>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) enum Flow {
    /// Each in turn. The empty sequence just completes.
    Sequence(Box<[NodeId]>),
    /// Any one. The empty branch neither completes nor escapes.
    Branch(Box<[NodeId]>),
    /// Again and again: only an escape leaves it.
    Loop(NodeId),
    /// A raise or a lexical jump.
    Escape(Signal),
    /// Escapes or completes: an operation that can fail, or one that is not known.
    MayEscape(Signal),
    Call(Call),
    /// The head of a handler. It is no step of its own: [`Flow::Try`] and [`Flow::Reraise`] name it.
    Catch(Catch),
    /// Lets out again what `catch` received, with the original origins.
    Reraise {
        catch: NodeId,
        /// Shown for constructs inside the handler when nothing is known to arrive. It is in no summary.
        otherwise: Signal,
    },
    /// Lets out [`Program::convert`](crate::program::Program::convert) of each signal that `catch` received, as in
    /// `raise type(e)(…)`. It is the origin of what it lets out, and what was received has landed at `catch`.
    Convert {
        catch: NodeId,
        conversion: u32,
    },
    /// Benton and Kennedy's try-in-unless: the handlers cover `body` and not `success`.
    Try(Box<Try>),
    /// `cleanup` runs however `body` is left; if it cannot complete, `body`'s escapes are lost.
    Finally {
        body: NodeId,
        cleanup: NodeId,
    },
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Call {
    pub(crate) target: BodyId,
    /// What each `parameter` escape of the target, by its id, is for this caller. An id may be listed more than once.
    /// One that turns into another kind of signal has its origin at this call.
    pub(crate) arguments: Box<[(u32, Signal)]>,
    /// Whether the target's other `parameter` escapes pass unchanged. If not, they become unknown.
    pub(crate) keeps_parameters: bool,
    /// For the target's raises and unknowns, and for parameters that become unknown. Not for `arguments`.
    pub(crate) fading: Fading,
    /// Whether the call can complete even if the target cannot.
    pub(crate) may_complete: bool,
}

impl Call {
    /// A call that fills in no parameter.
    pub(crate) fn to(target: BodyId) -> Call {
        Call { target, arguments: Box::default(), keeps_parameters: false, fading: Fading::NONE, may_complete: false }
    }
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Catch {
    /// Offered the escapes of this node or, if that is a `Catch` too, what it does not surely take.
    pub(crate) from: NodeId,
    pub(crate) test: Test,
    /// The handler may run even if nothing is known to arrive, so it is never called dead.
    pub(crate) assumed: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Test {
    /// The target of a lexical jump.
    Exactly(Signal),
    /// Decided by [`Program::catches`](crate::program::Program::catches).
    Pattern(u32),
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Try {
    pub(crate) body: NodeId,
    pub(crate) success: Option<NodeId>,
    pub(crate) handlers: Box<[Handler]>,
    /// Whether the handlers also receive their own escapes, as Fokkinga's recursive escapes do. Those are not re-raised.
    pub(crate) reentrant: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Handler {
    /// A [`Flow::Catch`]. Its place, if it has one, is where escapes land.
    pub(crate) catch: NodeId,
    pub(crate) body: NodeId,
}

impl Flow {
    /// Whether escapes enter the body at this node, as opposed to passing through it.
    pub(crate) fn is_source(&self) -> bool {
        matches!(self, Flow::Escape(_) | Flow::MayEscape(_) | Flow::Call(_) | Flow::Convert { .. })
    }

    /// The same step, for a body in which the nodes that it names stand this much further on.
    pub(crate) fn moved_by(&self, distance: u32) -> Flow {
        let (mut flow, shift) = (self.clone(), |node: &mut NodeId| node.0 += distance);
        match &mut flow {
            Flow::Escape(_) | Flow::MayEscape(_) | Flow::Call(_) => {}
            Flow::Sequence(nodes) | Flow::Branch(nodes) => nodes.iter_mut().for_each(shift),
            Flow::Loop(node)
            | Flow::Catch(Catch { from: node, .. })
            | Flow::Reraise { catch: node, .. }
            | Flow::Convert { catch: node, .. } => shift(node),
            Flow::Try(attempt) => {
                let handlers = attempt.handlers.iter_mut().flat_map(|it| [&mut it.catch, &mut it.body]);
                handlers.chain(&mut attempt.success).chain([&mut attempt.body]).for_each(shift);
            }
            Flow::Finally { body, cleanup } => [body, cleanup].into_iter().for_each(shift),
        }
        flow
    }
}

impl Body {
    pub(crate) fn push(&mut self, flow: Flow, place: Option<Place>) -> NodeId {
        self.nodes.push(Node { flow, place });
        NodeId(self.nodes.len() as u32 - 1)
    }
}
