//! The solver, and what it knows of one program.

use crate::program::Program;

pub(crate) struct Engine {
    pub(crate) program: Box<dyn Program>,
}

impl Engine {
    pub(crate) fn new(program: Box<dyn Program>) -> Engine {
        Engine { program }
    }
}
