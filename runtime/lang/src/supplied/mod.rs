//! The packages that come with the database, and the data dictionary.
//!
//! Each is PL/SQL, in a file of this folder. A routine that has no body there is implemented by the runtime.

use std::collections::HashMap;
use std::sync::{Arc, LazyLock};

use crate::Name;
use crate::catalog::StoredUnit;
use crate::syntax::ast::ObjectKind;

/// No user can have this name.
const OWNER: &str = "(supplied)";
const DICTIONARY: &str = "SYS$DICTIONARY";

const SOURCES: [(&str, &str); 15] = [
    ("DBMS_APPLICATION_INFO", include_str!("dbms_application_info.sql")),
    ("DBMS_ASSERT", include_str!("dbms_assert.sql")),
    ("DBMS_DB_VERSION", include_str!("dbms_db_version.sql")),
    ("DBMS_LOB", include_str!("dbms_lob.sql")),
    ("DBMS_LOCK", include_str!("dbms_lock.sql")),
    ("DBMS_OUTPUT", include_str!("dbms_output.sql")),
    ("DBMS_RANDOM", include_str!("dbms_random.sql")),
    ("DBMS_SESSION", include_str!("dbms_session.sql")),
    ("DBMS_SQL", include_str!("dbms_sql.sql")),
    ("DBMS_STANDARD", include_str!("dbms_standard.sql")),
    ("DBMS_STATS", include_str!("dbms_stats.sql")),
    ("DBMS_UTILITY", include_str!("dbms_utility.sql")),
    (DICTIONARY, include_str!("dictionary.sql")),
    ("UTL_FILE", include_str!("utl_file.sql")),
    ("UTL_RAW", include_str!("utl_raw.sql")),
];

/// The collection types that SYS offers for use in SQL.
const LISTS: [(&str, &str); 3] =
    [("ODCINUMBERLIST", "NUMBER"), ("ODCIVARCHAR2LIST", "VARCHAR2(4000)"), ("ODCIDATELIST", "DATE")];

/// The views, without the prefix USER_, ALL_ or DBA_.
#[rustfmt::skip]
const VIEWS: [&str; 16] = [
    "TABLES", "TAB_COLUMNS", "OBJECTS", "SEQUENCES", "CONSTRAINTS", "CONS_COLUMNS", "INDEXES", "IND_COLUMNS", "SOURCE",
    "ERRORS", "VIEWS", "SYNONYMS", "TRIGGERS", "TAB_COMMENTS", "COL_COMMENTS", "USERS",
];

type Parts = (Arc<StoredUnit>, Option<Arc<StoredUnit>>);

static UNITS: LazyLock<HashMap<&str, Parts>> = LazyLock::new(|| {
    let unit = |name: &str, kind: ObjectKind, text: &str| {
        Arc::new(StoredUnit::new(OWNER.into(), name.into(), kind, text.to_owned()))
    };
    let package = |(name, text): (&'static str, &str)| {
        let mut parts = text.split("\n/\n").filter_map(|part: &str| Some(part.split_once("CREATE ")?.1));
        let specification: Arc<StoredUnit> = unit(name, ObjectKind::Package, parts.next().unwrap_or(""));
        (name, (specification, parts.next().map(|body: &str| unit(name, ObjectKind::PackageBody, body))))
    };
    let list = |(name, element): (&'static str, &str)| {
        (name, (unit(name, ObjectKind::Type, &format!("TYPE {name} AS VARRAY(32767) OF {element}")), None))
    };
    SOURCES.into_iter().map(package).chain(LISTS.into_iter().map(list)).collect()
});

pub fn specification(name: &str) -> Option<Arc<StoredUnit>> {
    UNITS.get(name).map(|(specification, _)| specification.clone())
}

pub fn body(name: &str) -> Option<Arc<StoredUnit>> {
    UNITS.get(name)?.1.clone()
}

pub fn all() -> impl Iterator<Item = Arc<StoredUnit>> {
    UNITS.values().map(|(specification, _)| specification.clone())
}

pub fn is_supplied(unit: &StoredUnit) -> bool {
    unit.owner == OWNER
}

/// Whether the name is that of a package which Oracle supplies and endexec does not.
pub fn is_missing_package(name: &str) -> bool {
    ["DBMS_", "UTL_", "OWA_", "APEX_", "CTX_", "SDO_"].iter().any(|prefix| name.starts_with(prefix))
        || matches!(name, "JSON_ELEMENT_T" | "JSON_OBJECT_T" | "JSON_ARRAY_T" | "JSON_SCALAR_T" | "JSON_KEY_LIST")
        || matches!(name, "DIUTIL" | "HTP" | "HTF" | "OWA" | "XMLTYPE" | "ANYDATA")
}

/// The package and function that give the rows of a dictionary view, and whether the view leaves out the owner.
pub fn dictionary_view(name: &str) -> Option<(Arc<StoredUnit>, Name, bool)> {
    let (prefix, view): (&str, &str) = match name {
        "TABS" => ("USER", "TABLES"),
        "COLS" | "USER_TAB_COLS" => ("USER", "TAB_COLUMNS"),
        "ALL_TAB_COLS" => ("ALL", "TAB_COLUMNS"),
        "OBJ" => ("USER", "OBJECTS"),
        "SEQ" => ("USER", "SEQUENCES"),
        "IND" => ("USER", "INDEXES"),
        "TAB" | "NLS_SESSION_PARAMETERS" => {
            return Some((specification(DICTIONARY)?, format!("VIEW_{name}").into(), true));
        }
        _ => name
            .split_once('_')
            .filter(|(prefix, view)| matches!(*prefix, "USER" | "ALL" | "DBA") && VIEWS.contains(view))?,
    };
    Some((specification(DICTIONARY)?, format!("VIEW_{view}").into(), prefix == "USER" && !view.starts_with("CONS")))
}

/// Whether the name looks like that of one of Oracle's other dictionary views.
pub fn is_missing_view(name: &str) -> bool {
    #[rustfmt::skip]
    const STEMS: [&str; 22] = [
        "TAB_", "IND_", "SEGMENTS", "EXTENTS", "TABLESPACES", "DATA_FILES", "FREE_SPACE", "PROCEDURES", "ARGUMENTS",
        "DEPENDENCIES", "DB_LINKS", "SYS_PRIVS", "ROLE_PRIVS", "PLSQL_", "TYPES", "TYPE_", "PART_", "MVIEWS", "JOBS",
        "LOBS", "DIRECTORIES", "CATALOG",
    ];
    let stem: Option<&str> = ["USER_", "ALL_"].iter().find_map(|prefix| name.strip_prefix(prefix));
    ["V$", "GV$", "DBA_", "NLS_"].iter().any(|prefix| name.starts_with(prefix))
        || matches!(name, "CAT" | "DICT" | "DICTIONARY" | "GLOBAL_NAME" | "PRODUCT_COMPONENT_VERSION" | "SESSION_PRIVS")
        || stem.is_some_and(|stem: &str| STEMS.iter().any(|known| stem.starts_with(known)))
}

#[cfg(test)]
mod tests {
    use crate::catalog::Schema;
    use crate::check::Checker;

    #[test]
    fn every_supplied_unit_compiles() {
        let (mut checker, mut schema) = (Checker::default(), Schema::default());
        schema.load(&[], Default::default());
        for unit in super::all() {
            let id = checker.unit_id(&unit);
            assert_eq!(checker.link(&mut schema, id).unwrap().errors, [], "{}", unit.name);
        }
    }
}
