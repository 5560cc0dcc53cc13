//! Parses the SQL of a large file on a second thread while the scan goes on, so that a check of syntax need only look
//! at the statements about which there is something to say.

use std::sync::mpsc::{self, Receiver, Sender};
use std::thread::{self, JoinHandle};

use endexec_lang::syntax::{Numbering, Parsed, ast, parse_statement};

use super::{Operation, Statement};
use crate::options::SqlCheck;

/// Texts are handed over this many at a time. A file with fewer starts no thread.
const BATCH: usize = 256;

/// The texts of some statements, one after the other, and the index and the end of each.
#[derive(Default)]
struct Batch {
    texts: String,
    statements: Vec<(usize, usize)>,
}

#[derive(Default)]
pub struct Screening {
    batch: Batch,
    worker: Option<(Sender<Batch>, JoinHandle<Vec<usize>>)>,
}

fn is_sound(text: &str) -> bool {
    let Parsed { statement, diagnostics, refusals, .. } = parse_statement(text, Numbering::ByName);
    diagnostics.is_empty()
        && refusals.is_empty()
        && matches!(statement, ast::Statement::Query(_) | ast::Statement::Dml(_))
}

fn screen(batches: Receiver<Batch>) -> Vec<usize> {
    let mut sound: Vec<usize> = Vec::new();
    for Batch { texts, statements } in batches {
        let mut start: usize = 0;
        for (index, end) in statements {
            sound.extend(is_sound(&texts[std::mem::replace(&mut start, end)..end]).then_some(index));
        }
    }
    sound
}

impl Screening {
    pub fn add(&mut self, index: usize, statement: &Statement) {
        let (Operation::Sql(_), SqlCheck::Syntax, Some(text)) = (statement.operation, statement.level, &statement.text)
        else {
            return;
        };
        self.batch.texts.push_str(text.as_str());
        self.batch.statements.push((index, self.batch.texts.len()));
        if self.batch.statements.len() == BATCH {
            if self.worker.is_none() {
                let (sender, batches) = mpsc::channel();
                self.worker = thread::Builder::new().spawn(|| screen(batches)).ok().map(|handle| (sender, handle));
            }
            // What the thread does not get is checked in the usual way.
            let batch: Batch = std::mem::take(&mut self.batch);
            let _ = self.worker.as_ref().map(|(sender, _)| sender.send(batch));
        }
    }

    /// Lifts the check from the statements that have passed it.
    pub fn finish(self, statements: &mut [Statement]) {
        let Some((sender, handle)) = self.worker else { return };
        drop(sender);
        handle.join().into_iter().flatten().for_each(|index: usize| statements[index].level = SqlCheck::None);
    }
}
