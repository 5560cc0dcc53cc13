//! Oracle's transactions and cursors, as the manual's chapter 4 describes them, on both databases.

use std::sync::Arc;

use endexec_lang::catalog::{Catalog, Change, Column, Constraint, Namespace, Object, Rule, Sequence, Table};
use endexec_lang::context::Context;
use endexec_lang::error::Result;
use endexec_lang::syntax::ast::{Isolation, LockMode, Wait};
use endexec_lang::types::{Family, Type};
use endexec_lang::value::Value;
use endexec_runtime::db::{Database, Dialect, Prepared, Sql, SqlKind, Standalone, physical};

use crate::on_both;

/// A session with a table of keys.
struct Session {
    database: Database,
    context: Context,
    table: Arc<Table>,
    insert: Prepared,
    select: Prepared,
}

impl Session {
    fn new(target: &str) -> Session {
        let (mut database, context) = (crate::open(target), Context::default());
        if database.find(Namespace::Main, None, "T").unwrap().is_none() {
            let key = Constraint {
                name: "T_PK".into(),
                rule: Rule::PrimaryKey(vec!["K".into()]),
                enabled: true,
                validated: true,
                deferred: false,
            };
            let columns = vec![Column::new("K".into(), Type::NUMBER)];
            let table = Table {
                owner: database.owner(None).unwrap(),
                name: "T".into(),
                columns,
                constraints: vec![key],
                ..Table::default()
            };
            database.apply(&[Change::Put(Object::Table(table.into()))], &context).unwrap();
        }
        let Some(Object::Table(table)) = database.find(Namespace::Main, None, "T").unwrap() else { panic!("no table") };
        let name = physical::table_name(database.dialect(), &table);
        let sigil = if database.dialect() == Dialect::Sqlite { '?' } else { '$' };
        let (text, batch) = (
            format!("INSERT INTO {name} (k) VALUES ({sigil}1)"),
            Some(format!("INSERT INTO {name} (k) SELECT unnest($1)")),
        );
        let insert = database
            .prepare(Sql { text, batch, kind: SqlKind::Insert, params: vec![Family::Number], ..Sql::default() })
            .unwrap();
        let select = database
            .prepare(Sql {
                text: format!("SELECT k FROM {name} ORDER BY k"),
                columns: vec![Family::Number],
                ..Sql::default()
            })
            .unwrap();
        Session { database, context, table, insert, select }
    }

    fn insert(&mut self, key: i64) -> Result<u64> {
        self.insert.execute(&mut Standalone(&mut self.database, &self.context), &[key.into()])
    }

    fn keys(&mut self) -> Vec<i64> {
        let mut rows = Vec::new();
        self.select.first_rows(&mut Standalone(&mut self.database, &self.context), &[], usize::MAX, &mut rows).unwrap();
        rows.iter().map(|key| key.as_number().unwrap().to_i64().unwrap()).collect()
    }
}

#[test]
fn a_failed_statement_undoes_only_itself() {
    on_both(|target| {
        let mut session = Session::new(target);
        session.insert(1).unwrap();
        let error = session.insert(1).unwrap_err();
        assert!(error.number() == 1 && error.message().ends_with("T_PK"), "{error}");
        session.insert(2).unwrap();
        session.database.commit().unwrap();
        session.insert(3).unwrap();
        drop(session);
        assert_eq!(Session::new(target).keys(), [1, 2]);
    });
}

/// Random steps are played against a list of keys that is copied at each mark.
#[test]
fn units_and_savepoints_follow_a_plain_model() {
    on_both(|target| {
        let (mut session, mut rng) = (Session::new(target), fastrand::Rng::with_seed(3));
        let (mut keys, mut committed, mut marks) = (Vec::new(), Vec::new(), Vec::<(Option<&str>, Vec<i64>)>::new());
        for step in 0..crate::cases(1200) as i64 {
            let name = if rng.bool() { "A" } else { "B" };
            let back_to = |marks: &mut Vec<(Option<&str>, Vec<i64>)>, wanted| {
                let index = marks.iter().rposition(|(name, _)| *name == wanted)?;
                let then = marks[index].1.clone();
                let units = marks.drain(index + 1..).filter(|(name, _)| name.is_none()).count();
                marks.extend(vec![(None, then.clone()); units]);
                Some((index, then))
            };
            match rng.u8(..20) {
                0..6 => keys.extend(session.insert(step).map(|_| step)),
                6 | 7 => assert!(keys.last().is_none_or(|&key| session.insert(key).is_err())),
                8..11 => {
                    session.database.begin_unit();
                    marks.push((None, keys.clone()));
                }
                11 | 12 => {
                    session.database.release_unit().unwrap();
                    marks.iter().rposition(|(name, _)| name.is_none()).map(|index| marks.remove(index));
                }
                13 | 14 => {
                    session.database.undo_unit().unwrap();
                    keys = back_to(&mut marks, None).map_or(keys, |(index, _)| marks.remove(index).1);
                }
                15 | 16 => {
                    session.database.savepoint(name).unwrap();
                    marks.retain(|(other, _)| *other != Some(name));
                    marks.push((Some(name), keys.clone()));
                }
                17 | 18 => {
                    let found = back_to(&mut marks, Some(name));
                    assert_eq!(session.database.rollback_to(name).is_ok(), found.is_some());
                    keys = found.map_or(keys, |(_, then)| then);
                }
                _ => {
                    if rng.bool() {
                        session.database.commit().unwrap();
                        committed.clone_from(&keys);
                    } else {
                        session.database.rollback().unwrap();
                        keys.clone_from(&committed);
                    }
                    marks = vec![(None, keys.clone()); marks.iter().filter(|(name, _)| name.is_none()).count()];
                }
            }
            if rng.u8(..4) == 0 {
                assert_eq!(session.keys(), keys, "after step {step}");
            }
        }
    });
}

#[test]
fn an_array_stops_at_its_first_failure_and_keeps_what_came_before() {
    on_both(|target| {
        let mut session = Session::new(target);
        let keys: Vec<Value> = (0..5000).map(|index| if index == 4321 { 7 } else { index }.into()).collect();
        let batch =
            session.insert.execute_many(&mut Standalone(&mut session.database, &session.context), &keys, keys.len());
        assert_eq!((batch.counts, batch.error.unwrap().number()), (vec![1; 4321], 1));
        assert_eq!(session.keys(), (0..4321).collect::<Vec<i64>>());
    });
}

#[test]
fn a_cursor_keeps_its_rows_through_writes_and_commits() {
    on_both(|target| {
        let mut session = Session::new(target);
        (0..400).for_each(|key| drop(session.insert(key)));
        let mut rows = session.select.open(&mut Standalone(&mut session.database, &session.context), &[]).unwrap();
        let (mut row, mut fetched) = (Vec::new(), 0);
        while rows.next(&mut Standalone(&mut session.database, &session.context), &mut row).unwrap() {
            assert_eq!(row, [fetched.into()]);
            fetched += 1;
            if fetched > 200 {
                session.insert(1000 + fetched).unwrap();
                session.database.rollback().unwrap();
            }
        }
        assert_eq!(fetched, 400);
    });
}

#[test]
fn locks_and_snapshots_hold_between_sessions() {
    on_both(|target| {
        let (mut first, mut second) = (Session::new(target), Session::new(target));
        second.database.set_transaction(Isolation::ReadOnly).unwrap();
        first.insert(1).unwrap();
        first.database.commit().unwrap();
        assert_eq!((second.keys(), second.insert(2).unwrap_err().number()), (vec![], 1456));
        second.database.commit().unwrap();
        assert_eq!(second.keys(), [1]);
        let tables = [Arc::clone(&first.table)];
        first.database.lock_tables(&tables, LockMode::Exclusive, Wait::Forever).unwrap();
        assert_eq!(second.database.lock_tables(&tables, LockMode::Share, Wait::No).unwrap_err().number(), 54);
        assert_eq!(
            second.database.lock_tables(&tables, LockMode::Share, Wait::Seconds(0)).unwrap_err().number(),
            30006
        );
        if first.database.dialect() == Dialect::Sqlite {
            assert_eq!(second.insert(2).unwrap_err().number(), 60);
        }
    });
}

#[test]
fn a_sequence_is_shared_and_never_rolled_back() {
    on_both(|target| {
        let (mut first, mut second) = (Session::new(target), Session::new(target));
        let owner = first.table.owner.clone();
        let sequence = Arc::new(Sequence {
            owner,
            name: "S".into(),
            start: 10,
            increment: 5,
            minimum: 1,
            maximum: 25,
            cycle: false,
            cache: 20,
        });
        first.database.apply(&[Change::Put(Object::Sequence(Arc::clone(&sequence)))], &first.context).unwrap();
        assert!(second.database.refresh().unwrap());
        first.insert(1).unwrap();
        assert_eq!(first.database.next_values(&sequence, 2).unwrap(), [10, 15]);
        assert_eq!(second.database.next_values(&sequence, 1).unwrap(), [20]);
        first.database.rollback().unwrap();
        assert_eq!(first.database.next_values(&sequence, 1).unwrap(), [25]);
        assert_eq!(first.database.next_values(&sequence, 1).unwrap_err().number(), 8004);
    });
}
