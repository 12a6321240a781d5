//! One row of typed columns, which can also be read as text.

use super::column::{Cell, TypedColumn};
use std::cell::OnceCell;
use std::rc::Rc;

#[derive(Clone)]
pub(crate) struct TypedRow {
    columns: Rc<Vec<TypedColumn>>,
    row: usize,
    /// The text of each number that has been asked for, as for a key or a message.
    printed: OnceCell<Vec<OnceCell<String>>>,
}

impl TypedRow {
    pub fn first(columns: &Rc<Vec<TypedColumn>>) -> Self {
        Self { columns: Rc::clone(columns), row: 0, printed: OnceCell::new() }
    }

    pub fn go_to(&mut self, row: usize) {
        self.row = row;
        self.printed.take();
    }

    pub fn len(&self) -> usize {
        self.columns.len()
    }

    #[inline]
    pub fn number(&self, column: usize) -> Option<f64> {
        self.columns.get(column)?.number(self.row)
    }

    pub fn text(&self, column: usize) -> &str {
        match self.columns.get(column).map(|own| own.cell(self.row)) {
            None | Some(Cell::Missing) => "",
            Some(Cell::Text(text)) => text,
            Some(number) => {
                let printed = self.printed.get_or_init(|| vec![OnceCell::new(); self.len()]);
                printed[column].get_or_init(|| number.text().into_owned())
            }
        }
    }
}
