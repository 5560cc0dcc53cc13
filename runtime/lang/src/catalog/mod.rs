//! What a schema holds. The offline schema and the live databases answer through the same [`Catalog`].

mod change;
mod object;
mod schema;
mod table;

use std::sync::Arc;

pub use change::Change;
pub use object::{Object, Sequence, StoredUnit, Synonym, View};
pub use schema::Schema;
pub use table::{Column, Constraint, ForeignColumn, ForeignTable, Identity, Index, IndexKey, Rule, Table};

use crate::Name;
use crate::error::Result;
use crate::syntax::ast::ObjectKind;

/// The owner of public synonyms.
pub const PUBLIC: &str = "PUBLIC";

/// Objects in different namespaces may share a name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Namespace {
    /// Tables, views, sequences, private synonyms, routines, packages and types.
    Main,
    PackageBodies,
    Triggers,
    PublicSynonyms,
}

impl Namespace {
    pub fn of(kind: ObjectKind) -> Namespace {
        match kind {
            ObjectKind::PackageBody => Namespace::PackageBodies,
            ObjectKind::Trigger => Namespace::Triggers,
            _ => Namespace::Main,
        }
    }
}

pub trait Catalog {
    /// Finds an object as `owner.name` or as a bare name would. Synonyms are not followed.
    fn find(&mut self, namespace: Namespace, owner: Option<&str>, name: &str) -> Result<Option<Object>>;

    /// Every object that a bare name could reach, in all namespaces.
    fn objects(&mut self) -> Result<Vec<Object>>;

    /// At least those of them that are tables with an index of this name, or with a foreign key to a table of it.
    fn mentioning(&mut self, _name: &str) -> Result<Vec<Object>> {
        self.objects()
    }

    /// The triggers on a table, disabled ones too, in the order of their names.
    fn triggers(&mut self, table: &Table) -> Result<Vec<Arc<StoredUnit>>>;

    /// The owner that an object gets if it is created as `owner.name` or under a bare name. It is empty where all
    /// users share one namespace.
    fn owner(&mut self, owner: Option<&str>) -> Result<Name>;

    /// Whether a table that is not found is an error. If not, checks that need it are skipped.
    fn knows_all_tables(&self) -> bool {
        true
    }

    /// The same for stored code, sequences and synonyms.
    fn knows_all_code(&self) -> bool {
        true
    }
}

/// Nine digits that stand for a text in generated names. The function is FNV-1a, which never changes.
pub fn digest(text: &str) -> u32 {
    let hash: u32 =
        text.bytes().fold(0x811c_9dc5, |hash: u32, byte: u8| (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193));
    100_000_000 + hash % 900_000_000
}
